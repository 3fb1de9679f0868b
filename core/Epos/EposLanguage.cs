using System.Text;

namespace VirtualPrinter.Epos;

/// <summary>Epson's ePOS-Print XML.</summary>
internal sealed class EposLanguage : IDocumentLanguage
{
    /// <summary>How far into a document its epos-print element is looked for. An envelope with a header takes some 400 bytes.</summary>
    private const int EnvelopeBytes = 4096;

    public string Name => "ePOS-Print XML";

    public string Flag => "--epos";

    public int LargestBytes => Document.LargestBytes;

    public bool Recognises(ReadOnlySpan<byte> bytes)
    {
        var head = bytes[..Math.Min(bytes.Length, EnvelopeBytes)];
        if (head.StartsWith(Encoding.UTF8.Preamble))
            head = head[Encoding.UTF8.Preamble.Length..];
        return head.TrimStart(" \t\r\n"u8) is [(byte)'<', ..] && (head.IndexOf("<epos-print"u8) >= 0 || head.IndexOf(":epos-print"u8) >= 0);
    }

    public DocumentCheck Check(ReadOnlySpan<byte> body)
    {
        if (body.Length > LargestBytes)
            return new() { Fault = new("RequestEntityTooLarge", $"It is larger than {LargestBytes >> 20} MiB.") };
        var document = new Document(body);
        return new()
        {
            Fault = document.Fault is { } reason ? new("SchemaError", reason) : null,
            IsEmpty = document.IsEmpty,
            JobId = document.JobId,
            Device = document.Device,
            Timeout = document.Timeout,
            IsForced = document.IsForced,
            Recovers = document.Pieces.Any(piece => piece.Name is "recovery" or "reset"),
        };
    }

    public Interpreter Start(JobStart start) => new EposInterpreter(start, CommandStart(start));

    public void Transcribe(ReadOnlySpan<byte> document, JobStart start, Transcript transcript) =>
        Transcriber.Read(new(document), CommandStart(start), transcript);

    /// <summary>The hex of a command element is in the default model's language, whatever the printer's own is.</summary>
    private static JobStart CommandStart(JobStart start)
    {
        var usual = start.Profile.Catalog.Default;
        var plain = start with { Document = null };
        return start.Profile.Language == usual.Language ? plain : plain.Under(usual);
    }
}
