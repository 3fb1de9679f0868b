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

    private static async Task<List<Finding>> Examine(ServiceConfig config)
    {
        var doctor = Doctor.OfThisMachine();
        var folder = Source.Of(config).ToString();
        Finding archive;
        try
        {
            using var opened = ArchiveFolder.Open(folder, readOnly: true);
            config = LayeredSettings.Load(config, opened).Config;
            archive = new(Severity.Ok, $"The archive in {folder} opens.");
        }
        catch (ArchiveInUseException) when (ServiceFile.Read(folder) is { } contact)
        {
            await using var api = new ApiClient(contact);
            return await AskService(api, doctor, config.Sources.File);
        }
        catch (Exception e) when (e is InputException or ArchiveException)
        {
            archive = new(e is InputException ? Severity.Note : Severity.Problem, e.Message);
        }

        return [archive, .. doctor.Examine(config), .. doctor.ExamineMachine()];
    }

    private static async Task<List<Finding>> AskService(ApiClient api, Doctor doctor, string? configFile)
    {
        DoctorReport report;
        try
        {
            report = await api.Get<DoctorReport>("api/doctor");
        }
        catch (InputException)
        {
            // A service of version 1.0 cannot examine itself.
            var printers = await api.Get<PrinterList>("api/printers");
            return [.. doctor.Examine(await api.Get<ServiceInfo>("api/info"), printers.Printers), .. doctor.ExamineMachine()];
        }

        if (configFile is null || configFile == report.ConfigFile)
            return [.. report.Findings];
        return [.. report.Findings, ConfigDrift.OfOtherFile(configFile, report)];
    }

    private async Task<int> Run(ParseResult parsed)
    {
        var config = printer.Apply(parsed, flags, flags.Configure(parsed));
        config.CheckForServing();
        var findings = await Examine(config);
        foreach (var finding in findings)
        {
            var label = finding.Severity == Severity.Problem ? "PROBLEM" : EnumWords.Word(finding.Severity);
            terminal.Out.WriteLine($"{label,-8}{finding.Text}");
        }

        return findings.Exists(finding => finding.Severity == Severity.Problem) ? ExitCode.Found : ExitCode.Ok;
    }
}
