namespace Rccm.Control;

/// <summary>The axes in which a file gives positions. Everything onboard is north-east-down.</summary>
public enum WorldFrame
{
    /// <summary>North-west-up, with yaw anticlockwise from north: Crazyswarm's frame.</summary>
    Nwu,

    /// <summary>North-east-down, with yaw clockwise from north: MAVLink's frame.</summary>
    Ned,

    /// <summary>East-north-up, with yaw anticlockwise from east: the frame of ROS.</summary>
    Enu,
}
