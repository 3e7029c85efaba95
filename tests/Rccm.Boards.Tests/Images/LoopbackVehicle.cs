using Rccm.Companion.Links;
using Rccm.Companion.Linux;
using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Sim;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Geometry;
using Rccm.Trials.RealTime;

namespace Rccm.Boards.Tests.Images;

/// <summary>A simulated PX4 vehicle in real time, which answers whoever writes to its UDP port on loopback.</summary>
internal sealed class LoopbackVehicle : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly ILink link = Link.Open("udpin://127.0.0.1:0");
    private readonly SimulatedVehicle vehicle = new(
        new(BuiltInVehicles.Default), new AutopilotSettings(AutopilotKind.Px4).Prepared());
    private readonly Thread thread;
    private volatile bool keepArmed;

    public LoopbackVehicle()
    {
        thread = new Thread(() =>
        {
            RealTime.RaisePriority(10);
            new SimulatorHost(vehicle, link) { Moved = ArmIfAsked }.Run(stop.Token);
        });
        thread.Start();
    }

    public int Port => link.LocalPort;

    public bool Armed => vehicle.Autopilot.Armed;

    public Vector3D PositionNed => vehicle.Truth.PositionNed;

    /// <summary>As a pilot would, and again whenever it disarms itself for standing idle.</summary>
    public void Arm()
    {
        keepArmed = true;
        Background.Until(() => Armed);
    }

    public void Dispose()
    {
        stop.Cancel();
        thread.Join();
        link.Dispose();
        stop.Dispose();
    }

    private void ArmIfAsked()
    {
        if (keepArmed && !Armed)
        {
            var pilot = new MavlinkWriter(255, 190, 64);
            pilot.Write(
                new CommandLong { TargetSystem = 1, TargetComponent = 1, Command = MavCmd.ComponentArmDisarm, Param1 = 1 });
            vehicle.Receive(pilot.Buffer.AsSpan(0, pilot.Length));
        }
    }
}
