using Rccm.Cli.Shell;

return CommandLine.Run(args, Console.Out, Console.Error);
