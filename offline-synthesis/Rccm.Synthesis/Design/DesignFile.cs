using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Synthesis.Analysis;
using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Design;

/// <summary>Reads a design file, which is TOML.</summary>
internal static class DesignFile
{
    public const string Format = "rccm-design";
    public const int Version = 1;

    // Limits well above real use.
    private const int HighestDegree = 8, MostLambdas = 64, FewestGridPoints = 3, MostGridPoints = 33;
    private const double SlowestRate = 0.01, FastestRate = 100, LargestWLowerBound = 100, Smallest = 1e-6, Largest = 1e6;

    /// <summary>α grows as weight²·β. Far past this, the solver would take a design that has a solution for infeasible.</summary>
    private const double LargestObjectiveScale = 1e4;

    private const int DefaultDegree = 3;
    private const double DefaultWLowerBound = 0.01;

    public static BuiltIns BuiltIns { get; } = new(typeof(DesignFile).Assembly, "design", ".toml");

    public static MetricDesign Load(string pathOrName) =>
        Parse(BuiltIns.Read(pathOrName, TextFile.SettingsSizeLimit), pathOrName);

    public static MetricDesign Parse(string toml, string source)
    {
        Section root = TomlDocument.Parse(toml, source);
        FormatStamp.Check(root, Format, Version);
        Plant plant = ReadPlant(root);
        string method = root.Find("method")?.Choice("rccm", "ccm", "flat") ?? "rccm";
        var design = new MetricDesign
        {
            Source = source,
            Plant = plant,
            Method = Enum.Parse<CertificateMethod>(method, ignoreCase: true),
            Envelope = ReadEnvelope(root["envelope"].Section(), plant),
        };
        design = ReadLoop(root, design);
        design = design.Method switch
        {
            CertificateMethod.Rccm => ReadGain(root, ReadPolynomial(root, design)),
            CertificateMethod.Ccm => ReadPolynomial(root, design),
            _ => ReadFlat(root, design),
        };
        RejectKeysOfOtherMethods(root, design.Method);
        root.RejectUnknownKeys();
        return design;
    }

    private static Plant ReadPlant(Section root)
    {
        Plant standard = PlantCatalog.Find(root["plant"].Choice(PlantCatalog.Names))!;
        Section table = root.Table("parameters");
        double ValueOf(Parameter parameter) => table.Find(parameter.Name)?.Number(Smallest, Largest) ?? parameter.Value;
        return PlantCatalog.Find(standard.Name, standard.Parameters.ToDictionary(parameter => parameter.Name, ValueOf))!;
    }

    private static Dictionary<Variable, Bounds> ReadEnvelope(Section table, Plant plant) =>
        plant.EnvelopeKeys
            .SelectMany(key => key.Variables.Select(variable => (variable, ReadBounds(table[key.Key], key))))
            .ToDictionary();

    /// <summary>[low, high], or one number for a range about zero.</summary>
    private static Bounds ReadBounds(Entry entry, EnvelopeKey key)
    {
        double[] ends = entry.IsList ? entry.Numbers(2, -Largest, Largest) : [-entry.Positive(Largest), entry.Positive(Largest)];
        var bounds = new Bounds(ends[0] * key.Unit, ends[1] * key.Unit);
        if (!(bounds.High - bounds.Low > 2 * Smallest))
        {
            throw entry.Error("must be a range that is not empty: [low, high] with low below high, or one limit for both signs.");
        }

        string upper = double.IsFinite(key.Below) ? $" and below {NumberText.Brief(key.Below)}" : "";
        return ends[0] > key.Above && ends[1] < key.Below
            ? bounds
            : throw entry.Error(
                $"runs from {NumberText.Brief(ends[0])} to {NumberText.Brief(ends[1])}, but the plant can be controlled only "
                + $"above {NumberText.Brief(key.Above)}{upper}.");
    }

    private static MetricDesign ReadLoop(Section root, MetricDesign design)
    {
        bool modelOnly = root.Find("model_only")?.Boolean() ?? false;
        LoopGains usual = LoopGains.Usual(default, design.Method == CertificateMethod.Flat ? 0 : LoopRefinement.UsualLeash);
        return root.Find("loop") is not { } loop ? design with { ModelOnly = modelOnly }
            : modelOnly || !LoopRefinement.Applies(design.Plant, design.Method != CertificateMethod.Ccm)
                ? throw loop.Error("is for the quadrotor under the methods 'rccm' and 'flat', without 'model_only'. Remove it.")
                : design with { Loop = LoopConstant.Read(loop.Section(), usual) };
    }

    private static MetricDesign ReadPolynomial(Section root, MetricDesign design)
    {
        IReadOnlyList<Variable> variables = design.Plant.MetricVariables;
        int degree = root.Find("degree")?.Integer(0, HighestDegree) ?? DefaultDegree;
        IEnumerable<int> points =
            root.Find("grid")?.List(variables.Count).Select(count => count.Integer(FewestGridPoints, MostGridPoints))
            ?? variables.Select(variable => design.Plant.GridPoints(variable, degree));
        return design with
        {
            Lambdas = ReadLambdas(root["lambda"]),
            Degree = degree,
            WLowerBound = root.Find("w_lower_bound")?.Number(Smallest, LargestWLowerBound) ?? DefaultWLowerBound,
            GridPoints = variables.Zip(points).ToDictionary(),
        };
    }

    private static double[] ReadLambdas(Entry entry)
    {
        IReadOnlyList<Entry> items = entry.IsList ? entry.List() : [entry];
        return items.Count is >= 1 and <= MostLambdas
            ? [.. items.Select(item => item.Number(SlowestRate, FastestRate)).Distinct()]
            : throw entry.Error($"must have from 1 to {MostLambdas} values, but has {items.Count}.");
    }

    private static MetricDesign ReadGain(Section root, MetricDesign design)
    {
        Entry? scheduled = root.Find("rate_scheduled");
        if (scheduled?.Boolean() == true && !design.Plant.Inputs.All(design.Envelope.ContainsKey))
        {
            throw scheduled.Error($"needs limits on the inputs, and the envelope of the {design.Plant.Name} has none.");
        }

        Section weights = root["weights"].Section();
        Entry? departure = weights.Find("departure");
        if (departure is not null && design.Loop is null)
        {
            throw departure.Error("needs a [loop], whose 'feedback' is what the law departs from.");
        }

        return design with
        {
            DepartureWeight = departure?.Number(0, Math.Sqrt(LargestObjectiveScale / design.WLowerBound)) ?? 0,
            RateScheduled = scheduled?.Boolean() ?? false,
            Weights = ReadWeights(weights, design.Plant, design.WLowerBound),
        };
    }

    /// <summary>A key is an output, a state or an input. Keys that overlap give rows of z that add in squares.</summary>
    private static Dictionary<Variable, double> ReadWeights(Section table, Plant plant, double wLowerBound)
    {
        var weights = new Dictionary<Variable, double>();
        IEnumerable<Output> singles = plant.States.Concat(plant.Inputs).Select(variable => new Output(variable));
        foreach (Output output in plant.Outputs.Concat(singles).DistinctBy(output => output.Name))
        {
            double weight = table.Find(output.Name)?.Number(0, Math.Sqrt(LargestObjectiveScale / wLowerBound)) ?? 0;
            foreach (Variable variable in output.Variables.Where(_ => weight > 0))
            {
                weights[variable] = double.Hypot(weights.GetValueOrDefault(variable), weight);
            }
        }

        table.RejectUnknownKeys();
        if (!plant.States.Any(weights.ContainsKey))
        {
            throw table.Error($"no state has a weight, so there is no tube to shrink. Try {plant.Outputs[0].Name} = 1.");
        }

        return plant.Inputs.FirstOrDefault(input => !weights.ContainsKey(input)) is { } free
            ? throw table.Error($"the input '{free.Name}' needs a weight above 0, or its gain would grow without limit.")
            : weights;
    }

    private static MetricDesign ReadFlat(Section root, MetricDesign design) => design switch
    {
        { Plant.FlatCoordinates.Count: 0 } =>
            throw root["method"].Error($"cannot be 'flat': the {design.Plant.Name} has no flat coordinates. Use 'rccm'."),
        { Loop: null } => design with { Omega = root["omega"].Number(SlowestRate, FastestRate) },
        _ when root.Peek("omega") is { } omega => throw omega.Error("and the loop's 'feedback' both give the gain. Remove one."),
        { Loop.Feedback: var k } when k.Y * k.Z <= k.X =>
            throw root["loop"].Error(
                "has a 'feedback' that is unstable: the first gain must be below the product of the others."),
        _ => design,
    };

    private static void RejectKeysOfOtherMethods(Section root, CertificateMethod method)
    {
        string[] foreign = method switch
        {
            CertificateMethod.Rccm => ["omega"],
            CertificateMethod.Ccm => ["omega", "weights", "rate_scheduled"],
            _ => ["lambda", "degree", "grid", "w_lower_bound", "weights", "rate_scheduled"],
        };
        if (foreign.Select(root.Peek).FirstOrDefault(entry => entry is not null) is { } unused)
        {
            throw unused.Error($"has no meaning for the method '{method.ToString().ToLowerInvariant()}'. Remove it.");
        }
    }
}
