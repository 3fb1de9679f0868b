using System.Text.RegularExpressions;

namespace VirtualPrinter.Tests;

/// <summary>A corpus file, with what the corpus's own README says that it holds.</summary>
internal sealed partial record CorpusFile(string Name, string[] Strings, string[] Symbols, int Cuts)
{
    public bool IsEscPos => !Name.Contains("not-escpos");

    /// <summary>What the README says that the printer was assumed to start in.</summary>
    public string? CodePage =>
        Name.EndsWith("pos-gbk-sale.bin", StringComparison.Ordinal) ? "gbk"
        : Name.Contains("cp866") ? "cp866"
        : null;

    public byte[] Bytes => StreamFile.Read(File.ReadAllBytes(Path.Combine(Tools.CorpusFolder, Name)), BuiltIn.TellingPrefixes).Bytes;

    public static IEnumerable<CorpusFile> All =>
        File.ReadLines(Path.Combine(Tools.CorpusFolder, "README.md"))
            .Select(line => line.Split(" | "))
            .Where(cells => cells.Length == 6 && Path.GetExtension(cells[0]) is ".bin" or ".hex")
            .Select(cells => new CorpusFile(cells[0][2..], Quoted(cells[3]), Quoted(cells[4].Split(" (on")[0]), cells[5][0] - '0'));

    public static CorpusFile Named(string name) => All.Single(file => file.Name == name);

    public Receipt Render(string? profile = null) => Receipt.Render(Bytes, profile, CodePage);

    private static string[] Quoted(string cell) => [.. Backticks().Matches(cell).Select(match => match.Groups[1].Value)];

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Backticks();
}
