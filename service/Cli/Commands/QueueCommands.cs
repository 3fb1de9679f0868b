using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>queue add and remove: a Windows print queue that prints to this service.</summary>
internal sealed class QueueCommands(Terminal terminal)
{
    private readonly Argument<string> name = new("name") { Description = "The queue's name", DefaultValueFactory = _ => "VirtualPrinter" };
    private readonly Option<string> to = Flags.Text(
        "--to",
        "URL",
        $"Where the service listens; tcp://{PrinterConfig.DefaultTcp} if absent"
    );
    private readonly Option<string> driver = Flags.Text("--driver", "NAME", "An installed printer driver; Generic / Text Only if absent");

    public Verb Define()
    {
        var add = new Verb("add", "Add the queue")
        {
            Examples = ["queue add", "queue add Receipts --driver \"POS-80C\""],
            Parts = [name, to, driver],
            Run = Add,
        };
        var remove = new Verb("remove", "Remove the queue")
        {
            Examples = ["queue remove"],
            Parts = [name],
            Run = Remove,
        };
        return Verb.Family("queue", "Add or remove a Windows print queue that prints to this service (as administrator)", [add, remove]);
    }

    private static PowerShell Shell()
    {
        if (OperatingSystem.IsWindows())
            return new(Programs.Run);
        throw new PortException("This makes a Windows print queue. With CUPS, run: lpadmin -p vprinter -E -v socket://127.0.0.1:9100");
    }

    private int Add(ParseResult parsed)
    {
        var queue = parsed.GetValue(name)!;
        var url = PrinterUrl.Parse(parsed.GetValue(to) ?? PrinterConfig.DefaultTcp, "--to");
        var shell = Shell();
        if (url.Line is not null)
            throw new InputException("--to must be a tcp:// address.");
        shell.AddQueue(queue, url, parsed.GetValue(driver));
        terminal.Out.WriteLine($"Added the queue {queue}. Choose it as the till's printer.");
        return ExitCode.Ok;
    }

    private int Remove(ParseResult parsed)
    {
        var queue = parsed.GetValue(name)!;
        Shell().RemoveQueue(queue);
        terminal.Out.WriteLine($"Removed the queue {queue}.");
        return ExitCode.Ok;
    }
}
