using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>One tick, as plain data that can be copied to another thread.</summary>
internal struct FlightStatus
{
    /// <summary>Seconds since the loop was first called.</summary>
    public double Time;

    public FlightPhase Phase;
    public FlightOutcome Outcome;
    public bool Certified;
    public Doubts Doubts;

    /// <summary>What caused the hand-over, if there was one.</summary>
    public Faults Faults;

    /// <summary>What the ground station was told on this tick. Usually empty.</summary>
    public FixedText Notice;

    /// <summary>The autopilot's estimate, carried forward to this tick.</summary>
    public Vec3 PositionNed;

    public Vec3 VelocityNed;
    public Quat Attitude;

    /// <summary>The seconds since that estimate was sampled.</summary>
    public double StateAge;

    /// <summary>The link's mean round trip, in seconds.</summary>
    public double RoundTrip;

    /// <inheritdoc cref="LinkMeter.Latency"/>
    public double Latency;

    /// <summary>Of the battery, from 0 to 1.</summary>
    public double Charge;

    /// <summary>The push from a thrust axis that strays from its model, in m/s².</summary>
    public double TiltResidual;

    /// <summary>Where the vehicle should be, in the estimator's frame. Where it is, in phases that follow no reference.</summary>
    public Vec3 ReferencePositionNed;

    /// <summary>Seconds along the plan. It stands still outside the Track phase.</summary>
    public double PlanTime;

    /// <summary>Where the plan's origin lies in the estimator's frame.</summary>
    public Vec3 PlanOffsetNed;

    /// <summary>The radius of the position tube, in metres.</summary>
    public double Tube;

    /// <summary>The most that the distance from the reference can be, given the state's age, if the estimator is right.</summary>
    public double ErrorBound;

    public double Energy;
    public double EnergyBound;

    /// <summary>(τ, φ, θ), in which the envelope is stated. Zero in phases that follow no reference.</summary>
    public Vec3 ModelAttitude;

    /// <summary>The law's (τ̇, φ̇, θ̇), likewise.</summary>
    public Vec3 ModelInput;

    /// <summary>The estimate of wind and thrust error, in m/s².</summary>
    public Vec3 DisturbanceNed;

    /// <summary>The estimated thrust command, from 0 to 1, that carries the vehicle's weight.</summary>
    public double HoverThrottle;

    /// <summary>Whether a setpoint was sent on this tick. If not, the three commands are zero.</summary>
    public bool Commanding;

    public Vec3 RatesFrd;

    /// <summary>The thrust command as sent, from 0 to 1.</summary>
    public double Throttle;

    /// <summary>The thrust per unit mass that it stands for, in m/s².</summary>
    public double Thrust;
}
