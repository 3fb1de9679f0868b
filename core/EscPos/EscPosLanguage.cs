namespace VirtualPrinter.EscPos;

/// <summary>Epson's ESC/POS, with the extensions of compatible printers.</summary>
internal sealed class EscPosLanguage : ILanguage
{
    /// <summary>The built-in models, for naming one that would answer a query.</summary>
    public static IReadOnlyList<Profile> Models => field ??= new ProfileCatalog([new EscPosLanguage()]).All;

    public string Name => "ESC/POS";

    public IReadOnlyList<string> ProfileNames { get; } =
    ["generic-80", "generic-58", "tm-t88v", "tm-t20iii", "tp820", "yr0176", "tm-u220", "sunmi", "xprinter"];

    public IReadOnlyList<byte[]> TellingPrefixes =>
        field ??= [
            .. CommandTable
                .Rows.Select(row => row.Prefix)
                .Where(prefix => prefix is [ControlCodes.Esc or ControlCodes.Fs or ControlCodes.Gs, ..]),
        ];

    /// <summary>As DLE EOT n and GS r n have.</summary>
    public int PollBytes => 3;

    /// <summary>A later answer overrules an earlier. So "online" stands, even from a clone that gives every poll the same answer.</summary>
    public IReadOnlyList<byte[]> SensorPolls { get; } =
    [DleEot(StatusQuery.Paper), DleEot(StatusQuery.ErrorCause), DleEot(StatusQuery.OfflineCause), DleEot(StatusQuery.Printer)];

    public int LongestQueryBytes => RealTimeScanner.LongestBytes;

    public string FeedButtonCommand => "ESC c 5";

    public IDiscovery Discovery { get; } = new Enpc();

    public IEnumerable<string> CommandsNamedBy(string entry) =>
        CommandTable
            .Rows.Where(row =>
                entry is ['@', .. var group] ? row.Family.ToString().Equals(group, StringComparison.OrdinalIgnoreCase) : row.Name == entry
            )
            .Select(row => row.Name);

    public int? FixedLength(string command) => CommandTable.Find(command)?.FixedLength;

    public Interpreter Start(JobStart start) => new EscPosInterpreter(start);

    public IResponder NewResponder(Profile model, Action<HostRequest> mechanism) => new Responder(model, mechanism);

    public IReplyReader NewReplyReader() => new ReplyReader();

    public string Describe(byte[] reply) => ReplyListing.Meaning(reply);

    public StatusNews NewsIn(byte[] reply, int? topic) => ReplyListing.News(reply, (StatusQuery?)topic);

    public bool BeginsRealTime(ReadOnlySpan<byte> bytes) => bytes is [ControlCodes.Dle, ..];

    public bool IsPartOfPoll(ReadOnlySpan<byte> bytes) =>
        bytes is [ControlCodes.Dle] or [ControlCodes.Dle, ControlCodes.Eot or ControlCodes.Enq, ..];

    public StreamFormat? DetectForeign(ReadOnlySpan<byte> stream) => ForeignFormat.Detect(stream);

    public void Transcribe(ReadOnlySpan<byte> stream, JobStart start, Transcript transcript) =>
        new Transcriber(transcript).Read(stream, start);

    public IPaperWriter? NewPaperWriter(Profile model) => PaperWriter.For(model);

    public IEnumerable<byte[]> SpellSettings(Profile model, PrintSettings settings) => SettingCommands.Of(model, settings);

    public byte[] SelfTestPage(Profile model, IEnumerable<string> ports) => ServiceCommands.SelfTestPage(model, ports);

    public byte[] SampleReceipt(Profile model) => EscPos.SampleReceipt.For(model);

    private static byte[] DleEot(StatusQuery query) => [ControlCodes.Dle, ControlCodes.Eot, (byte)query];
}

internal static class ModelCommands
{
    public static bool Has(this Profile model, CommandSpec spec) => spec.Family is Family.Data or Family.Alien || model.Lists(spec.Name);

    /// <summary>A model may have a command such as GS ( k and still not answer the queries among its functions.</summary>
    public static bool Answers(this Profile model, CommandSpec spec) =>
        model.Has(spec) && (spec.Effect == Effect.Query || !model.Quirks.ListedQueriesOnly);
}
