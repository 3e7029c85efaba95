using static Rccm.Control.Tests.Fixtures;

namespace Rccm.Control.Tests;

/// <summary>The figures were worked out with SciPy's Rotation class, or follow from a picture.</summary>
public class FrameTests
{
    /// <summary>Roll 0.6, pitch −0.4 and yaw 2.5, in MAVLink's ZYX sequence.</summary>
    private static readonly Quat Skewed = new(0.239518587503, 0.271440193787, 0.215006977257, 0.907040829934);

    [Fact]
    public void Roll_pitch_and_yaw_are_the_ZYX_sequence()
    {
        var made = Quat.FromRollPitchYaw(0.6, -0.4, 2.5);

        AssertNear(new Vec3(Skewed.X, Skewed.Y, Skewed.Z), new Vec3(made.X, made.Y, made.Z), 1e-11);
        Assert.Equal(Skewed.W, made.W, 1e-11);
        Assert.Equal(2.5, Skewed.Heading, 1e-11);
        Assert.Equal(Math.Acos(Math.Cos(0.6) * Math.Cos(0.4)), Skewed.Tilt, 1e-11);
    }

    [Fact]
    public void A_quaternion_turns_the_body_frame_into_the_world()
    {
        AssertNear(new Vec3(0.412764490719, -0.254351224238, 3.710111983476), Skewed.ToNed(new Vec3(1, 2, 3)), 1e-10);
        AssertNear(new Vec3(1.532811587914, -0.343184116122, 3.395984879000), Skewed.ToFrd(new Vec3(1, 2, 3)), 1e-10);
    }

    [Fact]
    public void The_model_takes_the_XYZ_angles()
    {
        var axis = new ThrustAxis(Skewed.DownNed);

        AssertNear(new Vec3(-0.329562193595, 0.637777129347, 0), new Vec3(axis.Phi, axis.Theta, 0), 1e-10);
    }

    [Fact]
    public void Facing_east_and_nose_down_the_thrust_pushes_east()
    {
        var attitude = Quat.FromRollPitchYaw(0, -Math.PI / 6, Math.PI / 2);
        var axis = new ThrustAxis(attitude.DownNed);

        AssertNear(new Vec3(0, 0.5, -Math.Sqrt(0.75)), -attitude.DownNed, 1e-12);
        AssertNear(new Vec3(Math.PI / 6, 0, 0), new Vec3(axis.Phi, axis.Theta, 0), 1e-12);
    }

    [Theory]
    [InlineData(WorldFrame.Ned, 1, 2, 3, 0.5)]
    [InlineData(WorldFrame.Nwu, 1, -2, -3, -0.5)]
    [InlineData(WorldFrame.Enu, 2, 1, -3, (Math.PI / 2) - 0.5)]
    public void Each_world_frame_maps_to_north_east_down(WorldFrame frame, double north, double east, double down, double heading)
    {
        AssertNear(new Vec3(north, east, down), Frames.ToNed(frame, new Vec3(1, 2, 3)), 0);
        Assert.Equal(heading, Frames.ConvertYaw(frame, 0.5), 1e-15);
    }

    [Fact]
    public void Pointing_the_thrust_along_the_pole_gives_finite_rates()
    {
        var axis = new ThrustAxis(Quat.FromRollPitchYaw(0, Math.PI / 2, 0).DownNed);

        Assert.True(axis.InputFor(9.8, new Vec3(1, 1, 1)).IsFinite);
    }
}
