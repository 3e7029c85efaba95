using Rccm.Fuzz;
using SharpFuzz;

switch (args)
{
    case ["list"]:
        Console.WriteLine(string.Join('\n', Reader.All.Keys));
        return 0;

    case ["seed", var name, var path]:
        File.WriteAllBytes(path, Reader.All[name].Sample());
        return 0;

    case ["replay", var name, var path]:
        Console.WriteLine(Reader.All[name].Accepts(File.ReadAllBytes(path)) ? "accepted" : "refused");
        return 0;

    case ["fuzz", var name]:
        Fuzzer.OutOfProcess.Run(input =>
        {
            using var bytes = new MemoryStream();
            input.CopyTo(bytes);
            Reader.All[name].Accepts(bytes.ToArray());
        });
        return 0;

    default:
        Console.Error.WriteLine("Usage: Rccm.Fuzz list | seed READER FILE | replay READER FILE | fuzz READER");
        return 2;
}
