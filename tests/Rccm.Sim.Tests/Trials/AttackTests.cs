using Rccm.Records.Traces;
using Rccm.Sim.Geometry;
using Rccm.Sim.Winds;
using Rccm.Trials;
using Rccm.Trials.Adversaries;

namespace Rccm.Sim.Tests.Trials;

public class AttackTests
{
    private const double Dt = ImpulseResponse.Period, Frequency = 8, Damping = 0.15;

    /// <summary>Of a mass on a lightly damped spring, whose resonance is known.</summary>
    private static readonly double[] Response =
    [
        .. Enumerable.Range(0, 750)
            .Select(i => Dt / Frequency * Math.Exp(-Damping * Frequency * Dt * i) * Math.Sin(Frequency * Dt * i)),
    ];

    [Fact]
    public void The_resonance_of_a_known_loop_is_found() => Assert.Equal(Frequency, ImpulseResponse.Resonance(Response), 0.6);

    [Fact]
    public void Every_flight_of_30_s_meets_a_reversal_and_strikes_and_shakes_both_level_and_vertical()
    {
        for (int seed = 0; seed < 24; seed++)
        {
            (Attack Kind, Vector3D Push)[] blown = Blow(seed, 30);
            Vector3D[] During(Attack kind) => [.. blown.Where(each => each.Kind == kind).Select(each => each.Push)];
            static int Turns(Vector3D[] pushes) => pushes.Zip(pushes.Skip(1), (a, b) => a.Dot(b) < 0).Count(turned => turned);

            Assert.Equal(blown[0].Push, blown[(int)(7.9 / Dt)].Push);
            Assert.Contains(-blown[0].Push, During(Attack.Reversal));
            Assert.All([Attack.LevelShake, Attack.VerticalShake], kind => Assert.InRange(Turns(During(kind)), 9, 12));
            Assert.All([Attack.LevelStrike, Attack.VerticalStrike], kind => Assert.InRange(Turns(During(kind)), 6, 20));
            Assert.All([.. During(Attack.VerticalShake), .. During(Attack.VerticalStrike)], push =>
                Assert.Equal(1, Math.Abs(push.Z), 1e-9));
            Assert.All(During(Attack.LevelShake), push => Assert.Equal(0, push.Z));
        }
    }

    [Fact]
    public void On_a_short_plan_a_campaigns_seeds_meet_every_attack_and_every_steady_direction()
    {
        (Attack Kind, Vector3D Push)[][] runs = [.. Enumerable.Range(0, 12).Select(run => Blow(4 + (5 * run), 6))];

        Assert.Equal(Enum.GetValues<Attack>(), runs.Select(run => run[^1].Kind).Append(runs[0][0].Kind).Distinct().Order());
        Assert.Equal([-1, 0, 1], runs.Select(run => (int)run[0].Push.Z).Distinct().Order());
    }

    [Fact]
    public void As_moving_air_the_attacks_reach_the_stated_limits_and_keep_within_them()
    {
        var limits = new AirLimits(Mean: 5, Peak: 7, Sudden: 0.5, Rate: 1.5, Vertical: 1.2);
        var air = new MovingAir(WindKind.Worst, limits, seed: 1);
        var schedule = new AttackSchedule(Response, seed: 1, planSeconds: 90);
        List<Vector3D> blown = [];
        for (double t = -5; t < 90; t += Dt)
        {
            (Vector3D fast, Vector3D drift) = schedule.Next(t, 0, Dt);
            air.Steer(fast, drift);
            blown.Add(air.Blow(t, Dt, default, default));
        }

        Assert.Equal(-limits.Vertical, blown.Min(each => each.Z), 1e-6);
        Assert.Equal(limits.Vertical, blown.Max(each => each.Z), 1e-6);
        Assert.InRange(blown.Max(each => each.Horizontal.Length), 6.9, limits.Peak + 1e-9);
        Assert.All([1, 50, 500], ticks => Assert.InRange(
            blown.Zip(blown.Skip(ticks), (a, b) => (b - a).Length).Max(),
            1,
            (2 * limits.Sudden) + (limits.Rate * Dt * ticks) + 1e-9));
    }

    [Fact]
    public void In_a_flight_the_steady_push_blows_from_before_take_off_and_reverses_on_the_plan()
    {
        IReadOnlyList<TraceRow> flown = Trial.Fly(
            Scenarios.Bounded with { World = Scenarios.Bounded.World with { Wind = WindKind.Worst, Seed = 1 } },
            cancel: Scenarios.Cancel).Trace;

        Assert.All(flown.Skip(2).TakeWhile(row => row.Phase != "track"), row => Assert.Equal(-1, row.WindNed.Z));
        Assert.Contains(flown, row => row.Phase == "track" && row.WindNed.Z == 1);
    }

    /// <summary>From 5 s before a plan until its end.</summary>
    private static (Attack Kind, Vector3D Push)[] Blow(long seed, double planSeconds)
    {
        var schedule = new AttackSchedule(Response, seed, planSeconds);
        return
        [
            .. Enumerable.Range(0, (int)((5 + planSeconds) / Dt))
                .Select(tick => schedule.Next((tick * Dt) - 5, 0, Dt).Fast).Select(push => (schedule.Current, push)),
        ];
    }
}
