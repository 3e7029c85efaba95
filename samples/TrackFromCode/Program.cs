// Flies a plan in a crosswind, calling the controller once a tick. ToyVehicle stands where your estimator and rate loop go.
using Rccm.Control;
using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;
using TrackFromCode;

const double Dt = 0.004;

OnboardCertificate certificate = OnboardCertificates.Load("flight");
Trajectory plan = PlanFile.Load(args.Length > 0 ? args[0] : Path.Combine(AppContext.BaseDirectory, "hop.csv"));
var controller = new QuadrotorController(certificate, new ControllerSettings { DisturbanceBound = 1, Lead = ToyVehicle.RateLag });
var vehicle = new ToyVehicle(plan.Sample(0).PositionNed, windNed: new Vec3(0, 0.8, 0));

double largestError = 0;
var faults = GuaranteeFaults.None;
for (double t = 0; t < plan.Duration; t += Dt)
{
    ReferencePoint reference = plan.Sample(t);
    ControlOutput output = controller.Step(vehicle.State, reference, Dt);

    largestError = Math.Max(largestError, (vehicle.State.PositionNed - reference.PositionNed).Length);
    faults |= output.Faults;
    vehicle.Fly(output.Thrust, output.RatesFrd, Dt);
}

Console.WriteLine($"Largest error {largestError:F3} m, in a tube of {controller.PositionTube:F3} m.");
Console.WriteLine(faults == GuaranteeFaults.None ? "Every tick was certified." : $"Not every tick was certified: {faults}.");
return faults == GuaranteeFaults.None ? 0 : 1;
