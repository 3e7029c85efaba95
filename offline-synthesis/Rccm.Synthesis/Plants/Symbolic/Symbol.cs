namespace Rccm.Synthesis.Plants.Symbolic;

/// <summary>A named quantity in a plant's dynamics.</summary>
internal abstract record Symbol(string Name)
{
    public static Expression operator -(Symbol a) => -(Expression)a;

    public static Expression operator +(Symbol a, Symbol b) => (Expression)a + (Expression)b;

    public static Expression operator -(Symbol a, Symbol b) => (Expression)a - (Expression)b;

    public static Expression operator *(Symbol a, Symbol b) => (Expression)a * (Expression)b;

    public static Expression operator *(long a, Symbol b) => (Expression)a * (Expression)b;

    public static Expression operator /(Symbol a, Parameter b) => (Expression)a / b;

    public sealed override string ToString() => Name;
}

/// <summary>A state, an input or a disturbance.</summary>
/// <param name="Name">Its name in design files and certificates.</param>
/// <param name="Index">Its place in a point, which lists the states, then the inputs, then the disturbances.</param>
internal sealed record Variable(string Name, int Index) : Symbol(Name);

/// <summary>A physical constant. It stays a symbol, so that a quotient such as l/J is never rounded unnoticed.</summary>
internal sealed record Parameter(string Name, double Value) : Symbol(Name);
