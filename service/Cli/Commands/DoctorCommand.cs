using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>doctor: prints what <see cref="Doctor"/> finds.</summary>
internal sealed class DoctorCommand(Terminal terminal)
{
    private readonly Flags flags = new();
    private readonly PrinterFlags printer = new();

    public Verb Define() =>
        new("doctor", "Look for reasons why a till cannot print")
        {
            Examples = ["doctor", "doctor --config vprinter.json", "doctor --serial COM6"],
            Parts = [flags.Config, flags.Data, flags.Profile, .. printer.Ports],
            RunAsync = Run,
        };

    private static async Task<IEnumerable<Finding>> ExamineService(Doctor doctor, ServiceConfig config)
    {
        var folder = Source.Of(config).ToString();
        try
        {
            ArchiveFolder.Open(folder, readOnly: true).Dispose();
            return [new(Severity.Ok, $"The archive in {folder} opens."), .. doctor.Examine(config)];
        }
        catch (ArchiveInUseException) when (ServiceFile.Read(folder) is { } contact)
        {
            await using var api = new ApiClient(contact);
            return doctor.Examine(await api.Get<ServiceInfo>("api/info"), (await api.Get<PrinterList>("api/printers")).Printers);
        }
        catch (Exception e) when (e is InputException or ArchiveException)
        {
            return [new(e is InputException ? Severity.Note : Severity.Problem, e.Message), .. doctor.Examine(config)];
        }
    }

    private async Task<int> Run(ParseResult parsed)
    {
        var config = flags.Configure(parsed);
        config = config with { Printers = printer.Apply(parsed, flags, config.Printers) };
        config.CheckForServing();
        var shell = OperatingSystem.IsWindows() ? new PowerShell(Programs.Run) : null;
        var com0com = Com0com.Find() is { } setupc ? new Com0com(setupc, Programs.Run) : null;
        var doctor = new Doctor(shell, com0com);
        List<Finding> findings = [.. await ExamineService(doctor, config), .. doctor.ExamineMachine()];
        foreach (var finding in findings)
        {
            var label = finding.Severity == Severity.Problem ? "PROBLEM" : EnumWords.Word(finding.Severity);
            terminal.Out.WriteLine($"{label,-8}{finding.Text}");
        }

        return findings.Exists(finding => finding.Severity == Severity.Problem) ? ExitCode.Found : ExitCode.Ok;
    }
}
