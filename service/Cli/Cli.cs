using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace VirtualPrinter.Service;

/// <summary>The command line: its verbs, and how a failure becomes one line and an exit code.</summary>
internal static class Cli
{
    public static async Task<int> Run(string[] arguments, Terminal terminal)
    {
        var root = new System.CommandLine.Command("vprinter", "A virtual receipt printer (ESC/POS, Star, ePOS) that keeps every job.")
        {
            new HelpOption { Action = new HelpWithExamples() },
            new VersionOption { Action = new PrintVersion() },
        };
        foreach (var verb in Verbs(terminal))
            root.Add(verb);

        var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Action is ParseErrorAction)
            {
                var help = parsed.CommandResult.Command == root ? "vprinter --help" : $"vprinter {arguments[0]} --help";
                throw new InputException($"{parsed.Errors[^1].Message} See `{help}`.");
            }

            NoteJoinedSearch(arguments, parsed, terminal);
            var invocation = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(invocation);
        }
        catch (Exception e) when (ExitCodeFor(e) is { } code)
        {
            var isBrokenOff = e is HttpRequestException or HttpIOException;
            var message = isBrokenOff ? "The service broke the connection off. Its log says why." : e.Message;
            await terminal.Error.WriteLineAsync($"vprinter: {Terminal.Safe(message)}");
            return code;
        }
    }

    /// <summary>In the order of the help.</summary>
    private static Verb[] Verbs(Terminal terminal) =>
        [
            new ServeCommands(terminal).DefineServe(),
            new ServeCommands(terminal).DefineView(),
            new RenderCommand(terminal).Define(),
            new DecodeCommand(terminal).Define(),
            new SendCommand(terminal).Define(),
            new JobsCommand(terminal).Define(),
            new ReportCommand(terminal).Define(),
            new JournalCommand(terminal).Define(),
            new RereadCommand(terminal).Define(),
            new ExportCommand(terminal).Define(),
            new VerifyCommand(terminal).Define(),
            new ImportCommand(terminal).Define(),
            new CopyCommands(terminal).DefineBackup(),
            new PruneCommand(terminal).Define(),
            new CopyCommands(terminal).DefineSalvage(),
            new PrinterCommand(terminal).Define(),
            new ProfilesCommand(terminal).Define(),
            new DoctorCommand(terminal).Define(),
            new ComCommands(terminal).Define(),
            new QueueCommands(terminal).Define(),
            new CentralCommands(terminal).Define(),
            new PasswordCommand(terminal).Define(),
            new SetupCommand(terminal).Define(),
        ];

    /// <summary>The parser reads -quiche as -q uiche. Scripts may rely on that, but it looks like a word to leave out.</summary>
    private static void NoteJoinedSearch(string[] arguments, ParseResult parsed, Terminal terminal)
    {
        foreach (var joined in arguments.Where(argument => argument is ['-', 'q', not (':' or '='), ..]))
        {
            if (parsed.Tokens.All(token => token.Value != joined))
                terminal.Note($"{joined} is read as -q {joined[2..]}. To leave the word out, write --search \"{joined}\".");
        }
    }

    /// <summary>Null for an exception that is a fault in the program.</summary>
    private static int? ExitCodeFor(Exception failure) =>
        failure switch
        {
            PortException => ExitCode.Port,
            ArchiveException or HttpRequestException or HttpIOException => ExitCode.Archive,
            InputException or IOException or UnauthorizedAccessException => ExitCode.BadInput,
            _ => null,
        };

    private sealed class PrintVersion : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            parseResult.InvocationConfiguration.Output.WriteLine(ViewerContext.Version);
            return ExitCode.Ok;
        }
    }

    private sealed class HelpWithExamples : SynchronousCommandLineAction
    {
        private const string ExitCodes =
            "Exit codes: 0 done; 1 a check found a fault; 2 bad arguments, config or file; "
            + "3 the archive or centre cannot be used; 4 a port cannot be used.";

        private static readonly string[] FirstSteps =
        [
            "serve",
            "send --sample",
            "render receipt.bin -o receipt.png",
            "jobs 12.50 --from yesterday",
        ];

        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            new HelpAction().Invoke(parseResult);
            var output = parseResult.InvocationConfiguration.Output;
            var verb = parseResult.CommandResult.Command as Verb;
            output.WriteLine("Examples:");
            foreach (var example in verb?.Examples ?? FirstSteps)
                output.WriteLine($"  vprinter {example}");
            if (verb is null)
                output.WriteLine($"\n{ExitCodes}");
            return ExitCode.Ok;
        }
    }
}
