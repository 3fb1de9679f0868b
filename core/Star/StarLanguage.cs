namespace VirtualPrinter.Star;

/// <summary>Star's Line Mode, StarPRNT and raster mode, read as one language.</summary>
internal sealed partial class StarLanguage : ILanguage
{
    public string Name => "Star";

    public IReadOnlyList<string> ProfileNames { get; } = ["tsp650", "mc-print3", "tsp100"];

    public IEnumerable<byte[]> TellingPrefixes =>
        StarTable.Rows.Select(row => row.Prefix).Where(prefix => prefix is [ControlCodes.Esc, ..]);

    public IDiscovery Discovery { get; } = new StarDiscovery();

    public IEnumerable<string> CommandsNamedBy(string entry) =>
        StarTable
            .Rows.Where(row =>
                entry is ['@', .. var group] ? row.Family.ToString().Equals(group, StringComparison.OrdinalIgnoreCase) : row.Name == entry
            )
            .Select(row => row.Name);

    public int? FixedLength(string command) => StarTable.Find(command)?.FixedLength;

    public Interpreter Start(JobStart start) => new StarInterpreter(start);

    public StreamFormat? DetectForeign(ReadOnlySpan<byte> stream) => null;

    public void Transcribe(ReadOnlySpan<byte> stream, JobStart start, Transcript transcript) => transcript.Add(stream, 0);

    public byte[] SelfTestPage(Profile model, IEnumerable<string> ports) => [];

    public byte[] SampleReceipt(Profile model) => [];
}
