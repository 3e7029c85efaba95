using Rccm.Mavlink;
using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;
using Rccm.Sim.Sensors;

namespace Rccm.Sim.Autopilots.Protocol;

/// <summary>Writes a modelled autopilot's state as MAVLink messages.</summary>
internal sealed class Telemetry(AutopilotModel autopilot, Site site, MavlinkWriter writer)
{
    /// <summary>The autopilot's clock is not the simulation's or the companion's, so a missing synchronisation shows.</summary>
    private const long ClockOffsetMicros = 7_654_321;

    /// <summary>Attitude, velocity and position, relative and absolute: the same bits in both status messages.</summary>
    private const uint FullSolution = 0x33F, AttitudeOnly = 0x1;

    /// <summary>The bits of the horizontal solution, of a place on Earth, and those that PX4 clears when aiding stops.</summary>
    private const uint Horizontal = 0x31A, OnEarth = 0x210, Aided = 0x300;

    /// <summary>The seconds without aiding after which each notices, and after which each gives up its position.</summary>
    private const double NoticeSeconds = 0.4, Px4CoastSeconds = 5, ArduPilotCoastSeconds = 7;

    private const MavSysStatusSensor Sensors = MavSysStatusSensor.Sensor3dGyro | MavSysStatusSensor.Sensor3dAccel
        | MavSysStatusSensor.Sensor3dMag | MavSysStatusSensor.SensorAbsolutePressure | MavSysStatusSensor.SensorGps
        | MavSysStatusSensor.Ahrs | MavSysStatusSensor.SensorBattery;

    private BodyState Estimate => autopilot.Estimator.Estimate;

    private Powertrain Power => autopilot.Airframe.Power;

    private bool IsPx4 => autopilot.Traits.Brand == MavAutopilot.Px4;

    /// <summary>PX4 stamps a state with the time of its sample, ArduPilot with the time at which it is sent.</summary>
    private long StampMicros => BootMicros(IsPx4 ? autopilot.Estimator.SampledMicros : autopilot.NowMicros);

    private Aiding Aiding => autopilot.Estimator.Aiding;

    private bool HasMotionCapture => autopilot.Settings.MotionCapture;

    private uint Solution => !autopilot.Booted ? AttitudeOnly
        : autopilot.Estimator.FlagsCleared || Aiding.SecondsLost > (IsPx4 ? Px4CoastSeconds : ArduPilotCoastSeconds)
            ? FullSolution & ~Horizontal
        : IsPx4 ? FullSolution & ~(HasMotionCapture ? OnEarth : 0) & ~(Aiding.SecondsLost > NoticeSeconds ? Aided : 0)
        : FullSolution;

    private MavSysStatusSensor Fitted =>
        Sensors | MavSysStatusSensor.PrearmCheck | (HasMotionCapture && !IsPx4 ? MavSysStatusSensor.SensorVisionPosition : 0);

    public static long BootMicros(long simulatedMicros) => simulatedMicros + ClockOffsetMicros;

    /// <summary>Returns false if there is nothing to send yet. A streamed state waits for the estimator's next step.</summary>
    public bool TrySend(int messageId, bool streamed)
    {
        bool hasState = autopilot.Estimator.Ailment != EstimatorAilment.Silent
            && (!streamed || autopilot.Estimator.SampledMicros == autopilot.NowMicros);
        return messageId switch
        {
            Odometry.MessageId => hasState && autopilot.Booted && SendOdometry(),
            LocalPositionNed.MessageId => hasState && autopilot.Booted && SendPosition(),
            AttitudeQuaternion.MessageId => hasState && SendAttitude(),
            HighresImu.MessageId => SendImu(),
            Heartbeat.MessageId => SendHeartbeat(),
            SysStatus.MessageId => SendSystemStatus(),
            BatteryStatus.MessageId => SendBattery(),
            ExtendedSysState.MessageId => writer.Write(new ExtendedSysState
            {
                LandedState = autopilot.Landed ? MavLandedState.OnGround : MavLandedState.InAir,
            }),
            EstimatorStatus.MessageId => writer.Write(new EstimatorStatus
            {
                TimeUsec = (ulong)StampMicros,
                Flags = (EstimatorStatusFlags)Solution,
                PosHorizRatio = (float)Aiding.InnovationRatio,
                PosHorizAccuracy = (float)Aiding.Accuracy,
            }),
            EkfStatusReport.MessageId => writer.Write(new EkfStatusReport
            {
                Flags = (EkfStatusFlags)Solution,
                PosHorizVariance = (float)Aiding.InnovationRatio,
            }),
            GpsRawInt.MessageId => SendFix(),
            NamedValueFloat.MessageId => autopilot.Settings.Watchdog
                && writer.Write(new NamedValueFloat { Name = FixedText.Of("rccm_wdog"), Value = 1 }),
            GpsGlobalOrigin.MessageId => autopilot.Booted && SendOrigin(),
            HomePosition.MessageId => autopilot.Booted && SendHome(),
            AutopilotVersion.MessageId => SendVersion(),
            _ => false,
        };
    }

    private (float W, float X, float Y, float Z) Quaternion()
    {
        (double w, Vector3D axis) = Estimate.Attitude;
        double sign = autopilot.Settings.NegatedQuaternion ? -1 : 1;
        return ((float)(sign * w), (float)(sign * axis.X), (float)(sign * axis.Y), (float)(sign * axis.Z));
    }

    private bool SendOdometry()
    {
        bool inBody = autopilot.Settings.BodyFrameVelocity;
        Odometry m = new()
        {
            TimeUsec = (ulong)StampMicros,
            FrameId = MavFrame.LocalNed,
            ChildFrameId = inBody ? MavFrame.BodyFrd : MavFrame.LocalNed,
            ResetCounter = autopilot.Estimator.ResetCounter,
            EstimatorType = MavEstimatorType.Autopilot,
        };
        (m.X, m.Y, m.Z) = Estimate.PositionNed.ToFloats();
        (m.Vx, m.Vy, m.Vz) = (inBody ? Estimate.Attitude.ToBody(Estimate.VelocityNed) : Estimate.VelocityNed).ToFloats();
        (m.QW, m.QX, m.QY, m.QZ) = Quaternion();
        (m.Rollspeed, m.Pitchspeed, m.Yawspeed) = Estimate.RatesFrd.ToFloats();
        return writer.Write(m);
    }

    private bool SendPosition()
    {
        LocalPositionNed m = new() { TimeBootMs = (uint)(StampMicros / 1000) };
        (m.X, m.Y, m.Z) = Estimate.PositionNed.ToFloats();
        (m.Vx, m.Vy, m.Vz) = Estimate.VelocityNed.ToFloats();
        return writer.Write(m);
    }

    private bool SendAttitude()
    {
        AttitudeQuaternion m = new() { TimeBootMs = (uint)(StampMicros / 1000) };
        (m.Q1, m.Q2, m.Q3, m.Q4) = Quaternion();
        (m.Rollspeed, m.Pitchspeed, m.Yawspeed) = Estimate.RatesFrd.ToFloats();
        return writer.Write(m);
    }

    private bool SendImu()
    {
        HighresImu m = new() { TimeUsec = (ulong)BootMicros(autopilot.NowMicros), FieldsUpdated = 0x3F };
        (m.Xacc, m.Yacc, m.Zacc) = autopilot.Airframe.SpecificForceFrd.ToFloats();
        (m.Xgyro, m.Ygyro, m.Zgyro) = autopilot.Airframe.GyroFrd.ToFloats();
        return writer.Write(m);
    }

    private bool SendHeartbeat() => writer.Write(new Heartbeat
    {
        Type = autopilot.Settings.Frame,
        Autopilot = autopilot.Traits.Brand,
        BaseMode = MavModeFlag.CustomModeEnabled | MavModeFlag.StabilizeEnabled | (autopilot.Armed ? MavModeFlag.SafetyArmed : 0),
        CustomMode = autopilot.CustomMode,
        SystemStatus = !autopilot.Booted ? MavState.Boot
            : autopilot.InFailsafe ? MavState.Critical
            : autopilot.Armed ? MavState.Active
            : MavState.Standby,
    });

    private bool SendSystemStatus() => writer.Write(new SysStatus
    {
        OnboardControlSensorsPresent = Fitted,
        OnboardControlSensorsEnabled = Fitted,
        OnboardControlSensorsHealth = Fitted & ~(autopilot.ChecksPass ? 0 : MavSysStatusSensor.PrearmCheck)
            & ~(Aiding.SecondsLost > NoticeSeconds ? MavSysStatusSensor.SensorVisionPosition : 0),
        VoltageBattery = (ushort)(1000 * Power.Voltage),
        CurrentBattery = (short)(100 * Power.Current),
        BatteryRemaining = Power.GaugePercent,
    });

    private bool SendBattery()
    {
        // The whole pack's voltage goes in the first cell, and the other cells are marked as absent.
        BatteryStatus m = new()
        {
            Voltages0 = (ushort)(1000 * Power.Voltage),
            CurrentBattery = (short)(100 * Power.Current),
            BatteryRemaining = Power.GaugePercent,
        };
        m.Voltages1 = m.Voltages2 = m.Voltages3 = m.Voltages4 = m.Voltages5 = ushort.MaxValue;
        m.Voltages6 = m.Voltages7 = m.Voltages8 = m.Voltages9 = ushort.MaxValue;
        return writer.Write(m);
    }

    private bool SendFix()
    {
        const byte NoFix = 1, Fix3D = 3;
        GpsRawInt m = new()
        {
            TimeUsec = (ulong)BootMicros(autopilot.NowMicros),
            FixType = autopilot.Booted && !HasMotionCapture && !Aiding.Lost ? Fix3D : NoFix,
            HAcc = (uint)(1000 * Aiding.Accuracy),
        };
        (m.Lat, m.Lon, m.Alt) = site.Locate(autopilot.Airframe.State.PositionNed + Aiding.GlitchNed);
        return writer.Write(m);
    }

    private bool SendOrigin()
    {
        GpsGlobalOrigin m = default;
        (m.Latitude, m.Longitude, m.Altitude) = site.Locate(Vector3D.Zero);
        return writer.Write(m);
    }

    private bool SendHome()
    {
        HomePosition m = new() { QW = 1 };
        (m.Latitude, m.Longitude, m.Altitude) = site.Locate(autopilot.HomeNed);
        (m.X, m.Y, m.Z) = autopilot.HomeNed.ToFloats();
        return writer.Write(m);
    }

    private bool SendVersion() => writer.Write(new AutopilotVersion
    {
        Capabilities = MavProtocolCapability.Mavlink2 | MavProtocolCapability.SetAttitudeTarget
            | (IsPx4 ? MavProtocolCapability.ParamEncodeBytewise : MavProtocolCapability.ParamEncodeCCast),
        FlightSwVersion = autopilot.Settings.Version,
    });
}
