using System.Text.Json;

namespace Rccm.Planning.Missions;

/// <summary>The MAV_CMD values that missions commonly hold. Most are here only so that a message can name them.</summary>
internal enum MissionCommand
{
    NavWaypoint = 16,
    NavLoiterUnlim = 17,
    NavLoiterTurns = 18,
    NavLoiterTime = 19,
    NavReturnToLaunch = 20,
    NavLand = 21,
    NavTakeoff = 22,
    NavLoiterToAlt = 31,
    DoOrbit = 34,
    NavRoi = 80,
    NavSplineWaypoint = 82,
    NavVtolTakeoff = 84,
    NavVtolLand = 85,
    NavGuidedEnable = 92,
    NavDelay = 93,
    NavPayloadPlace = 94,
    NavLast = 95,
    ConditionDelay = 112,
    ConditionDistance = 114,
    ConditionYaw = 115,
    DoJump = 177,
    DoChangeSpeed = 178,
    DoSetHome = 179,
    DoSetRelay = 181,
    DoSetServo = 183,
    DoLandStart = 189,
    DoSetRoiLocation = 195,
    DoSetRoiNone = 197,
    DoSetRoi = 201,
    DoDigicamControl = 203,
    DoMountControl = 205,
    DoSetCamTriggDist = 206,
    DoParachute = 208,
    DoGripper = 211,
    DoAuxFunction = 218,
    SetCameraMode = 530,
    JumpTag = 600,
    DoJumpTag = 601,
    DoGimbalManagerPitchyaw = 1000,
    ImageStartCapture = 2000,
    ImageStopCapture = 2001,
    VideoStartCapture = 2500,
    VideoStopCapture = 2501,
    DoVtolTransition = 3000,
    NavFencePolygonVertexInclusion = 5001,
    NavFencePolygonVertexExclusion = 5002,
    NavFenceCircleInclusion = 5003,
    NavFenceCircleExclusion = 5004,
    NavScriptTime = 42702,
    NavAttitudeTime = 42703,
}

internal static class MissionCommands
{
    /// <summary>Such as "camera command 2000, IMAGE_START_CAPTURE".</summary>
    public static string Describe(this MissionCommand command)
    {
        bool camera =
            command is MissionCommand.DoDigicamControl or MissionCommand.DoSetCamTriggDist or MissionCommand.SetCameraMode
            or (>= MissionCommand.ImageStartCapture and <= MissionCommand.VideoStopCapture);
        string name = Enum.IsDefined(command) ? $", {JsonNamingPolicy.SnakeCaseUpper.ConvertName($"{command}")}" : "";
        return $"{(camera ? "camera " : "")}command {(int)command}{name}";
    }

    public static bool GoesToPosition(this MissionCommand command) => command is MissionCommand.NavWaypoint
        or MissionCommand.NavSplineWaypoint or MissionCommand.NavLoiterTime or MissionCommand.NavLoiterUnlim
        or MissionCommand.NavLoiterTurns or MissionCommand.NavLoiterToAlt or MissionCommand.NavPayloadPlace
        or MissionCommand.NavTakeoff or MissionCommand.NavLand or MissionCommand.NavVtolTakeoff or MissionCommand.NavVtolLand;

    /// <summary>Whether leaving it out would change where the vehicle goes, or may go.</summary>
    public static bool ShapesThePath(this MissionCommand command) =>
        command is (< MissionCommand.NavLast and not MissionCommand.NavRoi)
        or (>= MissionCommand.NavFencePolygonVertexInclusion and <= MissionCommand.NavFenceCircleExclusion)
        or MissionCommand.DoSetHome or MissionCommand.NavScriptTime or MissionCommand.NavAttitudeTime;
}
