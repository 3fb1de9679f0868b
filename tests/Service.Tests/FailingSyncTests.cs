using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Tests;

/// <summary>The built program, with the kernel made to fail its fsyncs.</summary>
public sealed class FailingSyncTests : IDisposable
{
    private const string Strace = "strace";
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "vprinter.dll");
    private readonly Scratch scratch = new();

    private string Data => scratch["data"];

    public void Dispose() => scratch.Dispose();

    /// <summary>Arguments for strace. The syncs of the one path fail.</summary>
    private string[] Failing(string path, string error, params string[] arguments) =>
        [
            .. (string[])["-f", "--seccomp-bpf", "-o", scratch["trace"], "-P", path],
            .. (string[])["-e", "trace=fsync", "-e", $"inject=fsync:error={error}", "dotnet", Program],
            .. arguments,
        ];

    [TheoryWith(Strace)]
    [InlineData(ArchiveFolder.LogFile)]
    [InlineData(ArchiveFolder.DataFile)]
    public async Task Neither_a_reply_nor_a_clean_close_confirms_what_was_not_synced(string file)
    {
        using (var archive = ArchiveFolder.Open(Data))
            await archive.Fill(1);
        string[] serve = ["serve", "--data", Data, "--tcp", "127.0.0.1:0", "--web", "127.0.0.1:0"];
        using var process = Tools.Start(Strace, Failing(Path.Combine(Data, file), "EIO", serve));
        List<Till> tills = [];
        try
        {
            var banner = "";
            while (!banner.Contains("Ctrl+C"))
                banner += $"{await process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException(banner)}\n";
            var tcp = IPEndPoint.Parse(Regex.Match(banner, @"  tcp (\S+)").Groups[1].Value);
            tills.AddRange([await Till.Connect(tcp), await Till.Connect(tcp)]);
            await tills[0].Send("'Asks' 0A 1D 56 00 1D 72 01");
            await tills[1].Send("'Closes' 0A 1D 56 00");
            tills[1].Socket.Shutdown(SocketShutdown.Send);

            // By the time the printer says that it is offline, and the sync has failed often, a false confirmation would be out.
            await Eventually(async () => await Till.Print(tcp, Bytes("10 04 01")) == "1E");
            await Eventually(() => Regex.Count(File.ReadAllText(scratch["trace"]), "INJECTED") >= 8);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync();
        }

        foreach (var till in tills)
        {
            using (till)
                await Assert.ThrowsAsync<SocketException>(() => till.Socket.ReceiveAsync(new byte[1]));
        }
    }

    [FactWith(Strace)]
    public void A_failed_checkpoint_leaves_the_log()
    {
        var receipt = scratch.Write("receipt.bin", "Imported\n");
        Tools.Run("dotnet", Program, "import", receipt, "--data", Data);

        // The first sync of the data file comes before the commit, and the second is the checkpoint's.
        Tools.Run(Strace, Failing(Path.Combine(Data, ArchiveFolder.DataFile), "EIO:when=2+", "import", receipt, "--data", Data));
        Assert.NotEqual(0, new FileInfo(Path.Combine(Data, ArchiveFolder.LogFile)).Length);
        using var archive = ArchiveFolder.Open(Data);
        Assert.True(archive.Verify() is { Intact: true, Jobs: 2 });
    }

    [TheoryWith(Strace)]
    [InlineData("copy/archive.db.part", "EIO", false)]
    [InlineData("copy", "EIO", false)]
    [InlineData("copy", "EINVAL", true)]
    public async Task A_backup_fails_with_its_sync_unless_folders_cannot_be_synced_at_all(string path, string error, bool succeeds)
    {
        using (var archive = ArchiveFolder.Open(Data))
            await archive.Fill(1);
        var (code, output, errors) = Tools.Try(Strace, Failing(scratch[path], error, "backup", scratch["copy"], "--data", Data));
        Assert.Contains("INJECTED", await File.ReadAllTextAsync(scratch["trace"]));
        Assert.Equal(succeeds, code == 0);
        Assert.Contains(succeeds ? "Intact" : "while syncing", output + errors);
    }
}
