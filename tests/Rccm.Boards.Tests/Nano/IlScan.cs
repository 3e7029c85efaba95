using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Rccm.Boards.Tests.Nano;

/// <summary>Finds what the compiler accepts for nanoFramework, and its interpreter then refuses or gets wrong.</summary>
internal static class IlScan
{
    /// <summary>
    /// A method's place in an assembly is a 16-bit offset. Conversion only shortens the code that is counted here.
    /// </summary>
    public const int MostCodeBytes = ushort.MaxValue;

    private static readonly Code[] Unsupported =
    [
        Code.Arglist, Code.Calli, Code.Ckfinite, Code.Cpblk, Code.Initblk, Code.Jmp, Code.Mkrefany, Code.Readonly,
        Code.Refanytype, Code.Refanyval,
    ];

    /// <summary>A line for each fault, as "Type.Member: what".</summary>
    public static string[] Faults(string assemblyPath)
    {
        using var module = ModuleDefinition.ReadModule(assemblyPath);
        int codeBytes = module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody)
            .Sum(method => method.Body.CodeSize);
        string[] size = codeBytes > MostCodeBytes ? [$"{module.Name}: too much code, {codeBytes} bytes"] : [];
        return [.. size, .. module.GetTypes().SelectMany(Of).Distinct()];
    }

    private static IEnumerable<string> Of(TypeDefinition type) =>
    [
        .. Named(
            type.Name,
            [.. Generic(type), .. InType(type.BaseType), .. type.Interfaces.SelectMany(each => InType(each.InterfaceType))]),
        .. type.Fields.SelectMany(field => Named($"{type.Name}.{field.Name}", InType(field.FieldType))),
        .. type.Methods.SelectMany(method =>
            Named($"{type.Name}.{method.Name}", [.. InSignature(method), .. InBody(method.Body)])),
    ];

    private static IEnumerable<string> Named(string place, IEnumerable<string> faults) =>
        faults.Select(fault => $"{place}: {fault}");

    private static IEnumerable<string> Generic(IGenericParameterProvider owner) => owner.HasGenericParameters ? ["generics"] : [];

    private static IEnumerable<string> InSignature(MethodReference method) =>
    [
        .. Generic(method),
        .. method.ReturnType is RequiredModifierType { ElementType: ByReferenceType }
            ? ["ref readonly return"]
            : InType(method.ReturnType),
        .. method.Parameters.SelectMany(parameter => InType(parameter.ParameterType)),
    ];

    private static IEnumerable<string> InBody(MethodBody? body) => body is null ? [] :
        [.. body.Variables.SelectMany(variable => InType(variable.VariableType)), .. body.Instructions.SelectMany(InInstruction)];

    private static IEnumerable<string> InType(TypeReference? type) => type switch
    {
        GenericInstanceType or GenericParameter => ["generics"],
        ArrayType { IsVector: false } => ["rectangular array"],
        PinnedType => ["fixed"],
        PointerType => ["pointer"],
        FunctionPointerType => ["function pointer"],
        TypeSpecification wrapper => InType(wrapper.ElementType),
        _ => [],
    };

    private static bool IsAddress(string load) =>
        load.Split('.')[0] is "ldarga" or "ldloca" or "ldflda" or "ldsflda" or "ldelema";

    private static IEnumerable<string> InInstruction(Instruction instruction) => instruction switch
    {
        { OpCode.Code: Code.Localloc } => ["stackalloc"],

        // Values carry a tag for their type, so reading one through a pointer to another type does not reinterpret its bits.
        { OpCode.Code: Code.Conv_U, Previous.OpCode.Name: var load } when IsAddress(load) => ["pointer"],
        _ when Unsupported.Contains(instruction.OpCode.Code) => [$"unsupported instruction {instruction.OpCode.Name}"],
        _ when instruction.OpCode.Name.Contains(".ovf", StringComparison.Ordinal) => ["checked arithmetic, which is not checked"],
        { Operand: GenericInstanceMethod } => ["generics"],
        { Operand: MethodReference method } => [.. InType(method.DeclaringType), .. InSignature(method)],
        { Operand: FieldReference field } => InType(field.DeclaringType),
        _ => InType(instruction.Operand as TypeReference),
    };
}
