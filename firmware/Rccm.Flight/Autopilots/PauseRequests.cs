using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// MAV_CMD_DO_PAUSE_CONTINUE, which is the one command that we take, and the only frame that we heed from any sender.
/// </summary>
internal sealed class PauseRequests
{
    private readonly MavlinkWriter writer;
    private CommandAck answer;
    private bool pending;
    private bool pause;

    public PauseRequests(MavlinkWriter writer) => this.writer = writer;

    public void On(MavlinkFrame frame)
    {
        CommandLong command = CommandLong.Read(frame);
        if (command.Command == MavCmd.DoPauseContinue && command.TargetSystem == writer.SystemId
            && (command.TargetComponent == writer.ComponentId || command.TargetComponent == 0) && !pause)
        {
            pending = true;
            pause = command.Param1 is >= 0 and < 1;
            answer.Command = command.Command;
            answer.TargetSystem = frame.SystemId;
            answer.TargetComponent = frame.ComponentId;
        }
    }

    /// <summary>
    /// Answers what has come since the last tick, and says whether a pause was accepted. No flight is continued.
    /// </summary>
    public bool Answer(bool flying)
    {
        bool accepted = pause && flying;
        if (pending)
        {
            answer.Result = accepted ? MavResult.Accepted : MavResult.Denied;
            writer.Write(answer);
        }

        pending = pause = false;
        return accepted;
    }
}
