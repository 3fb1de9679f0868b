using VirtualPrinter.Service;

if (OperatingSystem.IsWindows() && Environment.UserInteractive)
    Terminal.UseUtf8();
return await Cli.Run(
    args,
    new(
        Console.OpenStandardInput,
        Console.OpenStandardOutput,
        Terminal.Utf8(Console.OpenStandardOutput()),
        Terminal.Utf8(Console.OpenStandardError())
    )
    {
        IsInteractive = !Console.IsInputRedirected,
    }
);
