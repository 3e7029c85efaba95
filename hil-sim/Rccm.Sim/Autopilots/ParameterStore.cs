using Rccm.Mavlink;

namespace Rccm.Sim.Autopilots;

internal sealed class Parameter(string name, double value, MavParamType type)
{
    public string Name => name;

    public MavParamType Type => type;

    public double Value { get; set; } = value;
}

/// <summary>The parameters of a modelled autopilot, and how their values travel in a float.</summary>
/// <param name="bytewise">PX4 sends an integer's bits. ArduPilot converts it.</param>
internal sealed class ParameterStore(bool bytewise)
{
    private readonly List<Parameter> all = [];

    public IReadOnlyList<Parameter> All => all;

    public Parameter? Find(string name) => all.Find(parameter => parameter.Name == name);

    public Parameter Add(string name, double stock, MavParamType type = MavParamType.Real32)
    {
        all.Add(new(name, stock, type));
        return all[^1];
    }

    public ParamValue Describe(Parameter parameter) => new()
    {
        ParamId = FixedText.Of(parameter.Name),
        Value = bytewise && parameter.Type != MavParamType.Real32
            ? BitConverter.Int32BitsToSingle((int)parameter.Value)
            : (float)parameter.Value,
        ParamType = parameter.Type,
        ParamCount = (ushort)all.Count,
        ParamIndex = (ushort)all.IndexOf(parameter),
    };

    /// <summary>Returns what was set, or null for an unknown name or, on PX4, the wrong type.</summary>
    public Parameter? Set(in ParamSet request)
    {
        Parameter? parameter = Find(request.ParamId.ToString());
        if (parameter is null || (bytewise && request.ParamType != parameter.Type))
        {
            return null;
        }

        parameter.Value = parameter.Type == MavParamType.Real32 ? request.Value
            : bytewise ? BitConverter.SingleToInt32Bits(request.Value)
            : Math.Round(request.Value);
        return parameter;
    }
}
