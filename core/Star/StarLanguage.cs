namespace VirtualPrinter.Star;

/// <summary>Star's Line Mode, StarPRNT and raster mode, read as one language.</summary>
internal sealed partial class StarLanguage : ILanguage
{
    public string Name => "Star";

    public IReadOnlyList<string> ProfileNames { get; } = ["tsp650", "mc-print3", "tsp100"];

    public IReadOnlyList<byte[]> TellingPrefixes =>
        field ??= [.. StarTable.Rows.Select(row => row.Prefix).Where(prefix => prefix is [ControlCodes.Esc, ..])];

    public IDiscovery Discovery { get; } = new StarDiscovery();

    public IEnumerable<string> CommandsNamedBy(string entry) =>
        StarTable
            .Rows.Where(row =>
                entry is ['@', .. var group] ? row.Family.ToString().Equals(group, StringComparison.OrdinalIgnoreCase) : row.Name == entry
            )
            .Select(row => row.Name);

    public int? FixedLength(string command) => StarTable.Find(command)?.FixedLength;

    /// <summary>There are no tab stops until the till sets some.</summary>
    public PrintSettings PowerOn(PrintSettings common) =>
        common with
        {
            TabStopsDots = [],
            Symbols = common.Symbols with { PdfModuleDots = 2, PdfLevel = 1, PdfRatio = 0 },
            Star = StarSettings.PowerOn,
        };

    public Interpreter Start(JobStart start) => new StarInterpreter(start);

    public StreamFormat? DetectForeign(ReadOnlySpan<byte> stream) => CommonFormats.Detect(stream) ?? EscPosSigns.Detect(stream);

    public void Transcribe(ReadOnlySpan<byte> stream, JobStart start, Transcript transcript) =>
        new StarTranscriber(transcript).Read(stream, start);

    public IEnumerable<byte[]> SpellSettings(Profile model, PrintSettings settings) => Characters.Spell(model, settings);

    public byte[] SelfTestPage(Profile model, IEnumerable<string> ports) =>
        model.HasFonts() ? OwnPages.SelfTest(model, ports) : Mnemonics.Parse("ESC ? LF NUL");

    public byte[] SampleReceipt(Profile model) => OwnPages.Sample(model);

    public byte[] SampleReceipt(Profile model, Func<byte[], JobStart, Bitmap> draw) =>
        model.HasFonts() ? OwnPages.Sample(model) : OwnPages.SampleAsRows(model, draw);
}
