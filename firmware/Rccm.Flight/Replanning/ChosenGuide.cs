using Rccm.Control;

namespace Rccm.Flight;

/// <summary>The one sender whose plans a flight takes.</summary>
internal sealed class ChosenGuide
{
    /// <summary>A firmware whose mission has no guide is compiled without the code for one, which saves 14 kB of flash.</summary>
#if WITHOUT_GUIDE
    public const bool IsPossible = false;
#else
    public const bool IsPossible = true;
#endif

    /// <summary>MAV_COMP_ID_PATHPLANNER.</summary>
    public const byte UsualComponent = 195;

    public readonly byte System, Component;

    public ChosenGuide(byte system, byte component)
    {
        System = system;
        Component = component;
    }

    /// <param name="course">Made by <see cref="Trajectory.WithRoom"/>, with <see cref="Course.Room"/>.</param>
    /// <param name="certificate">Gives the envelope.</param>
    /// <param name="files">Gives the tube, and the cap that sized it.</param>
    /// <param name="vehicle">Gives the limits.</param>
    /// <param name="link">Carries the plans and the reports.</param>
    /// <param name="navigator">Flies the course.</param>
    /// <param name="holdTime">The seconds to hover before the flight ends, in which plans are still taken.</param>
    public PlanDesk OpenDesk(
        Trajectory course, OnboardCertificate certificate, FileChecks files, VehicleProfile vehicle, Connection link,
        Navigator navigator, double holdTime)
    {
        var screen = new PlanScreen(certificate, files.Settings, vehicle.SpeedLimit);
        return new PlanDesk(this, new Course(course, vehicle), screen, link, navigator, holdTime);
    }
}
