using Rccm.Control;
using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Companion.Bench;

/// <summary>
/// Just enough of a PX4 quadrotor to make the flight code work as it does in the air: a point mass with lags, in a veering wind,
/// with noise on its state. It is a load for timing, and carries no evidence about flying, which is the simulator's job.
/// </summary>
internal sealed class BenchVehicle(double gravity)
{
    /// <summary>Its slow messages go out on every 25th tick, which is 10 Hz.</summary>
    private const int TicksPerHeartbeat = 25;

    private const double PositionNoise = 0.002, VelocityNoise = 0.01, RateNoise = 0.02;
    private const int MainModeShift = 16, SubModeShift = 24;
    private const EstimatorStatusFlags Healthy = EstimatorStatusFlags.Attitude | EstimatorStatusFlags.VelocityHoriz
        | EstimatorStatusFlags.VelocityVert | EstimatorStatusFlags.PosHorizAbs | EstimatorStatusFlags.PosVertAbs
        | EstimatorStatusFlags.PredPosHorizAbs;

    private readonly Px4Dialect dialect = new(Profile);
    private readonly MavlinkParser parser = new();
    private readonly MavlinkWriter writer = new(1, 1, 2048);
    private readonly Random noise = new(1);
    private SetAttitudeTarget command;
    private Vec3 positionNed, velocityNed, ratesFrd;
    private Quat attitude = Quat.Identity;
    private double thrust, time = 1;
    private uint mode;
    private bool armed;
    private int ticks;

    public static VehicleProfile Profile => new() { RateLag = 0.06, ThrustLag = 0.04, RotorDrag = 0.3, AxialDrag = 0.1 };

    private DragModel Drag { get; } = new(Profile.RotorDrag, Profile.AxialDrag, Profile.BodyDrag);

    /// <summary>Takes what the flight code sent, flies one tick, and returns what the autopilot sends.</summary>
    public byte[] Exchange(byte[] received, int count, double dt)
    {
        writer.Clear();
        parser.Feed(received, 0, count);
        while (parser.Next())
        {
            Obey(parser.Frame);
        }

        Fly(dt);
        if (ticks++ % TicksPerHeartbeat == 0)
        {
            SendStatus();
        }

        SendState();
        return writer.Buffer[..writer.Length];
    }

    private void Obey(MavlinkFrame frame)
    {
        switch (frame.MessageId)
        {
            case SetAttitudeTarget.MessageId:
                command = SetAttitudeTarget.Read(frame);
                break;
            case Timesync.MessageId:
                writer.Write(Timesync.Read(frame) with { Tc1 = (long)(time * 1e9) });
                break;
            case ParamRequestRead.MessageId:
                FixedText name = ParamRequestRead.Read(frame).ParamId;
                double accepted = name.Is(dialect.HoverParameter)
                    ? Profile.HoverThrottle
                    : dialect.Rules.FirstOrDefault(rule => name.Is(rule.Name))?.Correction(0) ?? 0;
                writer.Write(new ParamValue { ParamId = name, Value = (float)accepted, ParamType = MavParamType.Real32 });
                break;
            case CommandLong.MessageId:
                CommandLong order = CommandLong.Read(frame);
                armed = order.Command == MavCmd.ComponentArmDisarm ? order.Param1 > 0 : armed;
                mode = order.Command == MavCmd.DoSetMode
                    ? ((uint)order.Param2 << MainModeShift) | ((uint)order.Param3 << SubModeShift)
                    : mode;
                break;
        }
    }

    private void Fly(double dt)
    {
        VehicleProfile vehicle = Profile;
        var wantedRates = new Vec3(command.BodyRollRate, command.BodyPitchRate, command.BodyYawRate);
        var windNed = (0.8 + (0.2 * Math.Sin(2 * time))) * new Vec3(Math.Cos(0.7 * time), Math.Sin(0.7 * time), 0);
        time += dt;
        thrust += ((armed ? gravity * command.Thrust / vehicle.HoverThrottle : 0) - thrust) * dt / vehicle.ThrustLag;
        if (positionNed.Z < 0 || thrust > gravity)
        {
            ratesFrd = ratesFrd.Plus(dt / vehicle.RateLag, wantedRates - ratesFrd);
            attitude = attitude.Advanced(ratesFrd, dt).Normalized();
            Vec3 outside = new Vec3(0, 0, gravity) + windNed + Drag.AccelerationNed(velocityNed, attitude.DownNed);
            velocityNed = velocityNed.Plus(dt, outside.Plus(-thrust, attitude.DownNed));
            positionNed = positionNed.Plus(dt, velocityNed);
        }
    }

    private void SendStatus()
    {
        writer.Write(new Heartbeat
        {
            Type = MavType.Quadrotor,
            Autopilot = MavAutopilot.Px4,
            BaseMode = armed ? MavModeFlag.SafetyArmed : 0,
            CustomMode = mode,
        });
        writer.Write(new ExtendedSysState { LandedState = positionNed.Z < 0 ? MavLandedState.InAir : MavLandedState.OnGround });
        writer.Write(new EstimatorStatus { Flags = Healthy });
    }

    private void SendState()
    {
        float Noisy(double value, double size) => (float)(value + (size * ((2 * noise.NextDouble()) - 1)));

        writer.Write(new Odometry
        {
            TimeUsec = (ulong)(time * 1e6),
            FrameId = MavFrame.LocalNed,
            ChildFrameId = MavFrame.LocalNed,
            X = Noisy(positionNed.X, PositionNoise),
            Y = Noisy(positionNed.Y, PositionNoise),
            Z = Noisy(positionNed.Z, PositionNoise),
            QW = (float)attitude.W,
            QX = (float)attitude.X,
            QY = (float)attitude.Y,
            QZ = (float)attitude.Z,
            Vx = Noisy(velocityNed.X, VelocityNoise),
            Vy = Noisy(velocityNed.Y, VelocityNoise),
            Vz = Noisy(velocityNed.Z, VelocityNoise),
            Rollspeed = Noisy(ratesFrd.X, RateNoise),
            Pitchspeed = Noisy(ratesFrd.Y, RateNoise),
            Yawspeed = Noisy(ratesFrd.Z, RateNoise),

            // The last field, so that the frame is not shortened by the zeros before it, and is as long as PX4's.
            Quality = 100,
        });
    }
}
