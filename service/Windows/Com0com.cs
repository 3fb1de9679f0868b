using System.Text.RegularExpressions;

namespace VirtualPrinter.Service;

/// <summary>Two COM ports wired to each other: the till opens one and the service the other.</summary>
internal sealed record ComPair(int Number, string A, string B)
{
    public bool Has(string name) =>
        name == $"{Number}" || name.Equals(A, StringComparison.OrdinalIgnoreCase) || name.Equals(B, StringComparison.OrdinalIgnoreCase);

    /// <summary>The name of the end that is linked to this one.</summary>
    public string Opposite(string name) => name.Equals(A, StringComparison.OrdinalIgnoreCase) ? B : A;

    public override string ToString() => $"{A} <-> {B}";
}

/// <summary>Drives setupc.exe, the set-up program of the com0com driver, in the ways of its versions 2.2.2.0 and 3.0.</summary>
internal sealed partial class Com0com(string setupc, RunProgram run)
{
    public const string Missing =
        "com0com is not installed. Install its signed 2.2.2.0 build, which loads under Secure Boot, "
        + "or use any other pair of linked COM ports.";

    public static string? Find()
    {
        static string Under(Environment.SpecialFolder folder) => Path.Combine(Environment.GetFolderPath(folder), "com0com");
        return Programs.Find("setupc", Under(Environment.SpecialFolder.ProgramFilesX86), Under(Environment.SpecialFolder.ProgramFiles));
    }

    public List<ComPair> List()
    {
        var pairs = End().Matches(Run("list")).GroupBy(end => int.Parse(end.Groups["number"].Value));
        return [.. pairs.Select(ends => new ComPair(ends.Key, NameOf(ends, side: "A"), NameOf(ends, side: "B")))];
    }

    /// <summary>Makes a pair with this name on the till's side, and the next free number on ours. Both ends get COM names.</summary>
    public ComPair Install(string tillPort)
    {
        tillPort = tillPort.ToUpperInvariant();
        if (!ComName().IsMatch(tillPort))
            throw new InputException($"\"{tillPort}\" is not a COM port's name. Use one such as COM5.");
        var before = List();
        var existing = before.Find(pair => pair.Has(tillPort));
        if (existing is not null && IsUsable(existing))
            return existing;
        var busy = run(setupc, ["busynames", "COM*"])
            .Output.ToUpperInvariant()
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Concat(before.SelectMany(pair => new[] { pair.A, pair.B }))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (existing is null && busy.Contains(tillPort))
            throw new PortException(
                $"{tillPort} is taken by another device. Choose another number, or move that device in Device Manager."
            );
        var ours = Enumerable.Range(int.Parse(tillPort[3..]) + 1, 256).Select(number => $"COM{number}").First(name => !busy.Contains(name));
        if (existing is null)
            Create(tillPort, ours);
        else
            Run("--silent", "change", $"CNC{(IsComName(existing.A) ? 'B' : 'A')}{existing.Number}", $"PortName={ours}");
        return List().Find(pair => pair.Has(tillPort) && IsUsable(pair))
            ?? throw new PortException($"com0com did not link {tillPort} to {ours}. Run `vprinter doctor`.");
    }

    public ComPair Remove(string portOrNumber)
    {
        var pair = List().Find(candidate => candidate.Has(portOrNumber))
            ?? throw new InputException($"No com0com pair has \"{portOrNumber}\". `vprinter com list` shows them.");
        Run("--silent", "remove", $"{pair.Number}");
        return pair;
    }

    private static string NameOf(IEnumerable<Match> ends, string side)
    {
        if (ends.FirstOrDefault(candidate => candidate.Groups["side"].Value == side) is not { } end)
            return "?";
        var assignments = end.Groups["settings"].Value.Split(',').Select(setting => setting.Trim().Split('=', 2));
        var settings = assignments.ToLookup(assignment => assignment[0], assignment => assignment[^1]);
        var names = settings["RealPortName"].Concat(settings["PortName"]);
        return names.FirstOrDefault(name => name is not ("-" or "COM#")) ?? end.Groups["id"].Value;
    }

    /// <summary>SerialPort opens only COM names, and not com0com's own, such as CNCB0.</summary>
    private static bool IsUsable(ComPair pair) => IsComName(pair.A) && IsComName(pair.B);

    private static bool IsComName(string name) => ComName().IsMatch(name.ToUpperInvariant());

    private void Create(string tillPort, string ours)
    {
        // Version 3 can put a port in Windows' Ports class, where some tills look; Windows then picks its number first.
        var hasPortsClass = run(setupc, ["help"]).Output.Contains("RealPortName", StringComparison.Ordinal);
        Run("--silent", "install", $"PortName={(hasPortsClass ? "COM#" : tillPort)}", $"PortName={ours}");
        if (hasPortsClass && List().Find(pair => pair.Has(ours)) is { } made && !made.Has(tillPort))
            Run("--silent", "change", $"CNCA{made.Number}", $"RealPortName={tillPort}");
    }

    private string Run(params string[] arguments)
    {
        var result = run(setupc, arguments);
        if (result.ExitCode == 0)
            return result.Output;
        var said = result.Output.ReplaceLineEndings(" ").Trim();
        var command = string.Join(' ', arguments);
        throw new PortException($"setupc {command} failed ({said}). Run it as administrator, and see `vprinter doctor`.");
    }

    [GeneratedRegex(@"^\s*(?<id>CNC(?<side>[AB])(?<number>\d{1,6})) +(?<settings>\S.*)$", RegexOptions.Multiline)]
    private static partial Regex End();

    [GeneratedRegex(@"\ACOM[1-9][0-9]{0,2}\z")]
    private static partial Regex ComName();
}
