using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>backup and salvage: each copies an archive to a new folder, and verifies the copy.</summary>
internal sealed class CopyCommands(Terminal terminal)
{
    private readonly Flags flags = new();
    private readonly Argument<string?> backupFolder = Flags.Optional("folder", "A new folder for the copy");
    private readonly Argument<string?> salvageFolder = Flags.Optional("folder", "A new folder for what is readable");
    private readonly Option<string> output = Flags.Text("--output", "DIR", "The same as folder", "-o");

    public Verb DefineBackup() =>
        new("backup", "Copy the archive, even while the service runs, and verify the copy")
        {
            Examples = ["backup /mnt/usb/2026-12-31"],
            Parts = [backupFolder, output, flags.Data, flags.Config],
            RunAsync = RunBackup,
        };

    public Verb DefineSalvage() =>
        new("salvage", "Copy what is readable in a damaged archive into a new one; the damaged one is not touched")
        {
            Examples = ["salvage rescued --data /var/lib/vprinter"],
            Parts = [salvageFolder, output, flags.Data, flags.Config],
            Run = RunSalvage,
        };

    private async Task<int> RunBackup(ParseResult parsed)
    {
        var config = flags.Configure(parsed);
        var folder = NewFolder(parsed, backupFolder);
        ArchiveFolder.RequireUnused(folder);
        await using (var api = await ApiClient.Connect(Source.Of(config), config, terminal))
        {
            using var response = await api.Open(HttpMethod.Get, "api/backup");
            ArchiveFolder.Unpack(await response.Content.ReadAsStreamAsync(), folder);
        }

        terminal.Out.WriteLine($"Copied to {folder}. To restore, start the service with --data on a copy of that folder.");
        return Verify(folder);
    }

    private int RunSalvage(ParseResult parsed)
    {
        var folder = NewFolder(parsed, salvageFolder);
        var copied = Salvage.Run(Source.Of(flags.Configure(parsed)).ToString(), folder);
        terminal.Out.WriteLine($"Copied {Terminal.Count(copied)} to {folder}.");
        return Verify(folder);
    }

    private string NewFolder(ParseResult parsed, Argument<string?> folder) =>
        Path.GetFullPath(parsed.GetValue(folder) ?? parsed.GetValue(output) ?? throw new InputException("Name the new folder to write."));

    private int Verify(string folder)
    {
        using var copy = ArchiveFolder.Open(folder, readOnly: true);
        var chains = Verifier.Check(copy, null, null);
        VerifyCommand.Print(chains, terminal);
        return chains[0].Intact ? ExitCode.Ok : ExitCode.Found;
    }
}
