using Rccm.Flight;
using Rccm.Formats;
using Rccm.Mavlink;

namespace Rccm.Guiding.Wire;

/// <summary>Takes goals, pause and continue from one sender on one port, and answers them.</summary>
/// <param name="port">Where they come.</param>
/// <param name="conductor">Flies them.</param>
/// <param name="atlas">Locates them.</param>
/// <param name="sender">The only system and component that is obeyed.</param>
/// <param name="tell">Hears of what is refused here.</param>
internal sealed class GoalDesk(
    Port port, Conductor conductor, Atlas atlas, (byte System, byte Component) sender, Action<string> tell)
{
    private readonly GoalMessages messages = new(atlas);

    /// <summary>A flood of bad goals gets one complaint in each of these many seconds.</summary>
    private readonly Every complaints = new(1), alarms = new(2);

    private Goal? watched;

    /// <summary>The command that asked for that goal, until it is answered.</summary>
    private MavCmd? owed;
    private ushort texts;
    private double now;

    /// <summary>
    /// On a port of the guide's own, a goal that is addressed to any component of the vehicle is for the guide.
    /// </summary>
    public bool IsAlone { get; init; }

    public void On(MavlinkFrame frame)
    {
        switch (frame.MessageId)
        {
            case SetPositionTargetLocalNed.MessageId when SetPositionTargetLocalNed.Read(frame) is var local
                && IsForUs(local.TargetSystem, local.TargetComponent):
                _ = IsChosen(frame) && Take(() => messages.Read(local));
                break;
            case SetPositionTargetGlobalInt.MessageId when SetPositionTargetGlobalInt.Read(frame) is var global
                && IsForUs(global.TargetSystem, global.TargetComponent):
                _ = IsChosen(frame) && Take(() => messages.Read(global));
                break;
            case CommandInt.MessageId: Obey(frame, CommandInt.Read(frame)); break;
            case CommandLong.MessageId: Obey(frame, GoalMessages.Exact(CommandLong.Read(frame))); break;
        }
    }

    /// <summary>Answers for the last goal, once its fate is known, and calls the pilot if the guarantee is lost.</summary>
    public void Step(double seconds)
    {
        now = seconds;
        if (owed is not null && watched!.State != GoalState.Planning)
        {
            AnswerForGoal(watched.State switch
            {
                GoalState.Refused => MavResult.Denied,
                GoalState.Replaced => MavResult.Cancelled,
                _ => MavResult.Accepted,
            });
        }

        if (watched is { State: GoalState.Refused } && complaints.IsDue(now))
        {
            Say($"goal refused. {watched.Reason}");
            watched = null;
        }

        if (conductor.IsLost && alarms.IsDue(now))
        {
            Say("plan is too near an obstacle: take over", MavSeverity.Critical);
        }
    }

    private bool IsForUs(byte system, byte component) =>
        system == port.Writer.SystemId && (IsAlone || component == port.Writer.ComponentId);

    private bool IsChosen(MavlinkFrame frame)
    {
        bool chosen = (frame.SystemId, frame.ComponentId) == sender;
        if (!chosen)
        {
            Complain($"{frame.SystemId}/{frame.ComponentId} is not obeyed: only {sender.System}/{sender.Component} is.");
        }

        return chosen;
    }

    private void Obey(MavlinkFrame frame, CommandInt command)
    {
        if (!IsForUs(command.TargetSystem, command.TargetComponent))
        {
            return;
        }

        MavResult result = command.Command is not (MavCmd.DoReposition or MavCmd.NavLand or MavCmd.DoPauseContinue)
            ? MavResult.Unsupported
            : !IsChosen(frame) ? MavResult.Denied
            : command.Command == MavCmd.DoPauseContinue ? Pause(command.Param1)
            : Take(() => messages.Read(command)) ? MavResult.InProgress
            : MavResult.Denied;
        owed = result == MavResult.InProgress ? command.Command : owed;
        Answer(command.Command, result, (frame.SystemId, frame.ComponentId));
    }

    private MavResult Pause(float goOn)
    {
        if (goOn is not (0 or 1))
        {
            return MavResult.Denied;
        }

        // A pause is kept even if the vehicle cannot be told of it now.
        conductor.SetPaused(goOn == 0);
        return conductor.IsOpen ? MavResult.Accepted : MavResult.TemporarilyRejected;
    }

    private bool Take(Func<Goal> read)
    {
        try
        {
            Goal goal = read();
            goal = goal.Fault is { } fault ? throw new RefusalException(fault) : conductor.Ask(goal);
            if (owed is not null && goal != watched)
            {
                AnswerForGoal(MavResult.Cancelled);
            }

            watched = goal;
            return true;
        }
        catch (RefusalException refusal)
        {
            Complain($"goal refused. {refusal.Message}");
            return false;
        }
    }

    private void AnswerForGoal(MavResult result)
    {
        Answer(owed!.Value, result, sender);
        owed = null;
    }

    private void Answer(MavCmd command, MavResult result, (byte System, byte Component) to) => port.Send(writer =>
        writer.Write(
            new CommandAck { Command = command, Result = result, TargetSystem = to.System, TargetComponent = to.Component }));

    private void Complain(string words)
    {
        if (complaints.IsDue(now))
        {
            tell(char.ToUpperInvariant(words[0]) + words[1..]);
            Say(words);
        }
    }

    /// <summary>A chunk that is not full ends a text.</summary>
    private void Say(string words, MavSeverity severity = MavSeverity.Warning)
    {
        string text = $"rccm: {words}";
        texts = (ushort)((texts % ushort.MaxValue) + 1);
        for (int at = 0; at <= text.Length; at += FixedText.Capacity)
        {
            var chunk = new Statustext
            {
                Severity = severity,
                Text = FixedText.Of(text[at..]),
                Id = texts,
                ChunkSeq = (byte)(at / FixedText.Capacity),
            };
            port.Send(writer => writer.Write(chunk));
        }
    }
}
