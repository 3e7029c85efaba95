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

    private const MavSysStatusSensor Sensors = MavSysStatusSensor.Sensor3dGyro | MavSysStatusSensor.Sensor3dAccel
        | MavSysStatusSensor.Sensor3dMag | MavSysStatusSensor.SensorAbsolutePressure | MavSysStatusSensor.SensorGps
        | MavSysStatusSensor.Ahrs | MavSysStatusSensor.SensorBattery;

    private BodyState Estimate => autopilot.Estimator.Estimate;

    private Powertrain Power => autopilot.Airframe.Power;

    private bool IsPx4 => autopilot.Traits.Brand == MavAutopilot.Px4;

    /// <summary>PX4 stamps a state with the time of its sample, ArduPilot with the time at which it is sent.</summary>
    private long StampMicros => BootMicros(IsPx4 ? autopilot.Estimator.SampledMicros : autopilot.NowMicros);

    private uint Solution => autopilot.Booted ? FullSolution : AttitudeOnly;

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
            }),
            EkfStatusReport.MessageId => writer.Write(new EkfStatusReport { Flags = (EkfStatusFlags)Solution }),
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
        (m.Xgyro, m.Ygyro, m.Zgyro) = autopilot.Airframe.State.RatesFrd.ToFloats();
        return writer.Write(m);
    }

    private bool SendHeartbeat() => writer.Write(new Heartbeat
    {
        Type = MavType.Quadrotor,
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
        OnboardControlSensorsPresent = Sensors | MavSysStatusSensor.PrearmCheck,
        OnboardControlSensorsEnabled = Sensors | MavSysStatusSensor.PrearmCheck,
        OnboardControlSensorsHealth = Sensors | (autopilot.Booted ? MavSysStatusSensor.PrearmCheck : 0),
        VoltageBattery = (ushort)(1000 * Power.Voltage),
        CurrentBattery = (short)(100 * Power.Current),
        BatteryRemaining = (sbyte)(100 * Power.Charge),
    });

    private bool SendBattery()
    {
        // The whole pack's voltage goes in the first cell, and the other cells are marked as absent.
        BatteryStatus m = new()
        {
            Voltages0 = (ushort)(1000 * Power.Voltage),
            CurrentBattery = (short)(100 * Power.Current),
            BatteryRemaining = (sbyte)(100 * Power.Charge),
        };
        m.Voltages1 = m.Voltages2 = m.Voltages3 = m.Voltages4 = m.Voltages5 = ushort.MaxValue;
        m.Voltages6 = m.Voltages7 = m.Voltages8 = m.Voltages9 = ushort.MaxValue;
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
        FlightSwVersion = IsPx4 ? 0x0111_0000u : 0x0407_0000u, // 1.17 and 4.7, whose habits the models keep.
    });
}
