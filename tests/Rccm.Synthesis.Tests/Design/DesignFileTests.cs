using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Synthesis.Design;

namespace Rccm.Synthesis.Tests.Design;

public sealed class DesignFileTests
{
    private const string Example = """
        plant = "quadrotor"
        lambda = 2
        [envelope]
        thrust_g = [0.5, 2]
        tilt_deg = 45
        thrust_rate_g_per_s = [-1, 3]
        tilt_rate_deg_per_s = 180
        [weights]
        position = 3
        tau_dot = 0.1
        phi_dot = 0.2
        theta_dot = 0.2
        """;

    [Fact]
    public void Limits_are_turned_into_si_units_with_the_plants_own_gravity()
    {
        MetricDesign design = DesignFile.Parse(Example + "\n[parameters]\ng = 10", "d.toml");

        Bounds Range(string name) => design.Envelope[design.Plant.FindVariable(name)!];
        Assert.Equal(new Bounds(5, 20), Range("tau"));
        Assert.Equal(new Bounds(-10, 30), Range("tau_dot"));
        Assert.Equal(new Bounds(-Math.PI / 4, Math.PI / 4), Range("theta"));
        Assert.Equal(new Bounds(-Math.PI, Math.PI), Range("phi_dot"));
    }

    [Fact]
    public void The_defaults_are_the_papers()
    {
        MetricDesign design = DesignFile.Parse(Example, "d.toml");

        Assert.Equal(
            (CertificateMethod.Rccm, 3, false, 0.01), (design.Method, design.Degree, design.RateScheduled, design.WLowerBound));
        Assert.Equal([4, 7, 7], design.Plant.MetricVariables.Select(variable => design.GridPoints[variable]));
    }

    [Fact]
    public void Weights_that_overlap_add_in_squares()
    {
        MetricDesign design = DesignFile.Parse(Example + "\npz = 4", "d.toml");

        Assert.Equal([3, 3, 5], design.Plant.States.Take(3).Select(state => design.Weights[state]));
        Assert.Equal(6, design.Weights.Count);
    }

    [Fact]
    public void Letter_case_does_not_matter() =>
        Assert.Equal(DesignFile.Parse(Example, "d").Envelope, DesignFile.Parse(Example.ToUpperInvariant(), "d").Envelope);

    [Theory]
    [InlineData("lambda = 2", "lambda = 2\ndegre = 4", "line 3: 'degre' is not a known key. Did you mean 'degree'?")]
    [InlineData("position", "positoin", "Did you mean 'position'?")]
    [InlineData("tilt_deg", "tilt", "'envelope.tilt_deg' is missing")]
    [InlineData("\"quadrotor\"", "\"quadrotr\"", "Did you mean 'quadrotor'?")]
    [InlineData("lambda = 2", "lambda = -2", "line 2: 'lambda' must be from")]
    [InlineData("lambda = 2", "lambda = nan", "must be a finite number")]
    [InlineData("lambda = 2", "lambda = []", "must have from 1 to 64 values")]
    [InlineData("lambda = 2", "lambda = 2\ndegree = 40", "'degree' must be from 0 to 8")]
    [InlineData("lambda = 2", "lambda = 2\ngrid = [4, 7]", "must have 3 items")]
    [InlineData("lambda = 2", "lambda = 2\nversion = 2", "Update rccm")]
    [InlineData("lambda = 2", "lambda = 2\nomega = 3", "'omega' has no meaning for the method 'rccm'")]
    [InlineData("lambda = 2", "lambda = 2\nmethod = 'ccm'", "'weights' has no meaning for the method 'ccm'")]
    [InlineData("lambda = 2", "lambda = 2\nparameters.mass = 2", "'parameters.mass' is not a known key")]
    [InlineData("[0.5, 2]", "[2, 0.5]", "low below high")]
    [InlineData("[0.5, 2]", "2", "runs from -2 to 2, but the plant can be controlled only above 0")]
    [InlineData("= 45", "= 90", "only above -90 and below 90")]
    [InlineData("position = 3", "position = 0", "no state has a weight")]
    [InlineData("tau_dot = 0.1", "", "the input 'tau_dot' needs a weight")]
    public void A_mistake_is_named(string right, string wrong, string message)
    {
        InputException error = Assert.Throws<InputException>(() => DesignFile.Parse(Example.Replace(right, wrong), "d.toml"));

        Assert.StartsWith("d.toml", error.Message);
        Assert.Contains(message, error.Message);
    }

    [Theory]
    [InlineData("rate_scheduled = true", "needs limits on the inputs")]
    [InlineData("method = 'flat'", "has no flat coordinates")]
    public void A_method_that_the_plant_cannot_have_is_refused(string line, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => DesignFile.Parse($"{line}\n{SmallDesigns.Impossible}", "d.toml")).Message);

    [Fact]
    public void A_design_past_the_size_limits_is_refused_before_any_solving()
    {
        MetricDesign design = DesignFile.Parse(
            "degree = 8\ngrid = [33, 33, 33]\nrate_scheduled = true\n" + Example.Replace("= 45", "= [-40, 45]"), "d");

        Assert.Contains("the limits are", Assert.Throws<InputException>(() => MetricSearch.ProblemOnGrid(design, 2)).Message);
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_and_never_crashes()
    {
        string[] texts =
            [.. DesignFile.BuiltIns.Names.Select(name => DesignFile.BuiltIns.Read(name, TextFile.SettingsSizeLimit))];
        string[] insertions = ["", "-", "0", "e308", "[", "]", ",", ".", "\"", "\n", "=", "inf", "true", "{}"];
        var random = new Random(1);
        foreach (string text in random.GetItems(texts, 400))
        {
            int at = random.Next(text.Length - 4);
            string damaged = text.Remove(at, random.Next(5)).Insert(at, insertions[random.Next(insertions.Length)]);

            Exception? error = Record.Exception(() => DesignFile.Parse(damaged, "d.toml"));

            Assert.True(error is null or InputException, $"{damaged}\n{error}");
        }
    }
}
