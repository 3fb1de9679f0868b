using System.Diagnostics;
using Xunit;

namespace VirtualPrinter.Tests;

/// <summary>Programs and data from outside the project. A test that lacks one skips and says which.</summary>
public static class Tools
{
    public const string Corpus = "corpus";
    public const string StarCorpus = "corpus-star";
    public const string Pastes = "pastes";
    public const string Receipts = "receipts";
    public const string Linux = "linux";

    /// <summary>The right to listen below port 1024, for a client that knows only such a port.</summary>
    public const string LowPorts = "low-ports";

    /// <summary>Debian's own, which has Debian's Python packages.</summary>
    public const string Python = "/usr/bin/python3";

    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    public static string CorpusFolder => Environment.GetEnvironmentVariable("VPRINTER_CORPUS") ?? "";

    public static string StarCorpusFolder => Environment.GetEnvironmentVariable("VPRINTER_CORPUS_STAR") ?? "";

    public static string PastesFolder => Environment.GetEnvironmentVariable("VPRINTER_PASTES") ?? "";

    public static string ReceiptsFolder => Environment.GetEnvironmentVariable("VPRINTER_RECEIPTS") ?? "";

    public static string? Find(string name)
    {
        var postgres = Directory.Exists("/usr/lib/postgresql")
            ? Directory.GetDirectories("/usr/lib/postgresql").Select(version => version + "/bin")
            : [];
        return postgres
            .Concat(Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator))
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
    }

    public static string? WhyMissing(string[] needs) =>
        needs
            .Select(need =>
                need switch
                {
                    Corpus => Directory.Exists(CorpusFolder) ? null : "VPRINTER_CORPUS does not name the corpus folder",
                    StarCorpus => Directory.Exists(StarCorpusFolder) ? null : "VPRINTER_CORPUS_STAR does not name the Star corpus",
                    Pastes => Directory.Exists(PastesFolder) ? null : "VPRINTER_PASTES does not name the folder of pastes",
                    Receipts => Directory.Exists(ReceiptsFolder) ? null : "VPRINTER_RECEIPTS does not name the folder of receipts",
                    Linux => OperatingSystem.IsLinux() ? null : "this needs Linux",
                    LowPorts => Environment.IsPrivilegedProcess ? null : "only root can listen on a port below 1024",
                    ['n', 'p', 'm', ':', .. var package] => Find("node") is not null
                    && Directory.Exists(Path.Combine(Repository, "node_modules", package))
                        ? null
                        : $"the npm package {package} is not installed (npm ci)",
                    ['p', 'y', ':', .. var module] => File.Exists(Python) && Directory.Exists("/usr/lib/python3/dist-packages/" + module)
                        ? null
                        : $"Debian's Python module {module} is not installed",
                    _ => Find(need) is not null ? null : $"{need} is not installed",
                }
            )
            .FirstOrDefault(reason => reason is not null);

    public static Process Start(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(Find(program) ?? program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Repository,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    public static (int Code, string Output, string Errors) Try(
        string program,
        string[] arguments,
        params (string Name, string Value)[] environment
    )
    {
        using var process = Start(program, arguments, environment);
        process.StandardInput.Close();
        var (output, errors) = (Read(process.StandardOutput), Read(process.StandardError));
        if (process.WaitForExit(TimeSpan.FromSeconds(90)))
            return (process.ExitCode, output.GetAwaiter().GetResult(), errors.GetAwaiter().GetResult());
        process.Kill(entireProcessTree: true);
        throw new TimeoutException($"{program} did not finish");
    }

    public static string Run(string program, params string[] arguments) =>
        Try(program, arguments) is var (code, output, errors) && code == 0
            ? output
            : throw new InvalidOperationException($"{program} exited with {code}: {output}{errors}");

    public static Task<string> Read(StreamReader reader) => Task.Factory.StartNew(reader.ReadToEnd, TaskCreationOptions.LongRunning);

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "VirtualPrinter.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder)!);
}

public sealed class FactWithAttribute : FactAttribute
{
    public FactWithAttribute(params string[] needs) => (Needs, Skip) = (needs, Tools.WhyMissing(needs));

    public string[] Needs { get; }
}

public sealed class TheoryWithAttribute : TheoryAttribute
{
    public TheoryWithAttribute(params string[] needs) => (Needs, Skip) = (needs, Tools.WhyMissing(needs));

    public string[] Needs { get; }
}

public sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("vprinter-test-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, byte[] content)
    {
        File.WriteAllBytes(this[name], content);
        return this[name];
    }

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
