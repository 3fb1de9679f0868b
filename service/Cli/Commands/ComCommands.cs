using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>com install, list and remove: virtual COM port pairs on Windows.</summary>
internal sealed class ComCommands(Terminal terminal)
{
    private readonly Argument<string> port = new("port") { Description = "The COM port that the till prints to" };
    private readonly Option<string> setupc = Flags.Text("--setupc", "FILE", "com0com's setupc.exe, if it is not in Program Files");

    public Verb Define()
    {
        var install = new Verb("install", "Make a pair: the till gets this port, the service the other")
        {
            Examples = ["com install COM5"],
            Parts = [port],
            Run = Install,
        };
        var list = new Verb("list", "List the pairs") { Examples = ["com list"], Run = List };
        var remove = new Verb("remove", "Remove the pair that has this port")
        {
            Examples = ["com remove COM5"],
            Parts = [port],
            Run = Remove,
        };
        const string Description = "Make, list and remove virtual COM port pairs with com0com (Windows, as administrator)";
        return Verb.Family("com", Description, [install, list, remove], sharedOption: setupc);
    }

    private int Install(ParseResult parsed)
    {
        var tills = parsed.GetValue(port)!.ToUpperInvariant();
        var ours = Driver(parsed).Install(tills).Opposite(tills);
        terminal.Out.WriteLine(
            $"{tills} is linked to {ours}. Let the till print to {tills}, and run `vprinter serve --serial {ours}`, "
                + $"or `vprinter setup --serial {ours}` for the installed service."
        );
        return ExitCode.Ok;
    }

    private int List(ParseResult parsed)
    {
        var lines = Driver(parsed).List().Select(pair => $"{pair.Number}: {pair}");
        terminal.Out.WriteLine(string.Join(Environment.NewLine, lines.DefaultIfEmpty("There are no pairs.")));
        return ExitCode.Ok;
    }

    private int Remove(ParseResult parsed)
    {
        var pair = Driver(parsed).Remove(parsed.GetValue(port)!);
        terminal.Out.WriteLine($"Removed {pair}.");
        return ExitCode.Ok;
    }

    private Com0com Driver(ParseResult parsed)
    {
        var program = parsed.GetValue(setupc) is { } given ? Path.GetFullPath(given) : Com0com.Find();
        if (program is not null)
            return new(program, Programs.Run);
        if (OperatingSystem.IsWindows())
            throw new PortException(Com0com.Missing);
        throw new PortException("com0com is a Windows driver. On Linux, `vprinter serve --pty LINK` makes a virtual serial port.");
    }
}
