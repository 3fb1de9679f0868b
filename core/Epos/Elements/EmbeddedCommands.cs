using System.Buffers;
using System.Text;

namespace VirtualPrinter.Epos;

/// <summary>The command element: hex that a second interpreter runs, on the same paper and with the same state.</summary>
/// <param name="printer">The document's interpreter.</param>
/// <param name="guestStart">A printer of the language that the hex is in.</param>
internal sealed class EmbeddedCommands(EposInterpreter printer, JobStart guestStart) : IPaper
{
    private const int MostNamed = 12;

    private readonly Interpreter guest = guestStart.Interpreter();

    /// <returns>Null if the content is not hex.</returns>
    public static byte[]? Decode(string content)
    {
        var digits = string.Concat(content.Where(character => !char.IsWhiteSpace(character)));
        var bytes = new byte[digits.Length / 2];
        return digits.Length % 2 == 0 && Convert.FromHexString(digits, bytes, out _, out _) == OperationStatus.Done ? bytes : null;
    }

    public void Run(Element element)
    {
        if (Decode(element.Content) is not { } bytes)
        {
            printer.Report(Problem.BadElement, "The content of <command> is not pairs of hex digits.");
            TextElements.PassOver(printer, element.Content);
            return;
        }

        Connect();
        CopyState(printer, guest);
        List<string> names = [];
        for (var at = 0; at < bytes.Length;)
        {
            guest.TryFrame(bytes.AsSpan(at), atEnd: true, out var command);
            var own = bytes.AsSpan(at, command.Length);
            if (!printer.IsOffline || command.Kind.IsRealTime)
                printer.Did(guest.Execute(command, own, printer.Source.Offset));
            else
                PassOver(command, own);
            if (names.Count <= MostNamed)
                names.Add(names.Count < MostNamed ? command.Kind.Name : "…");
            at += command.Length;
        }

        guest.Text.Finish(guest);
        CopyState(guest, printer);
        printer.Explain($"{guest.Profile.Language.Name}: {string.Join(", ", names)}");
    }

    /// <summary>The element again, without the commands that open the drawer.</summary>
    public byte[] WithoutPulses(Piece piece, ReadOnlySpan<byte> written)
    {
        if (Decode(piece.Content) is not { } bytes)
            return written.ToArray();
        var kept = Reprints.WithoutPulses(bytes, guestStart);
        return kept.Length == bytes.Length ? written.ToArray() : Encoding.ASCII.GetBytes($"<command>{Convert.ToHexString(kept)}</command>");
    }

    public void Apply(PaperOperation operation) =>
        printer.Paper?.Apply(operation with { Style = Fitted(operation.Style, printer.Profile), Source = printer.Source });

    /// <summary>The two models differ if the printer's own language is another, and one may have fewer fonts.</summary>
    private static PrintSettings Fitted(PrintSettings style, Profile model)
    {
        var last = model.Fonts.Count - 1;
        if (style.Font <= last && style.BarcodeFont <= last)
            return style;
        return style with { Font = Math.Min(style.Font, last), BarcodeFont = Math.Min(style.BarcodeFont, last) };
    }

    private static void CopyState(Interpreter from, Interpreter to)
    {
        to.EndLine();
        to.InPageMode = from.InPageMode;
        if (from.HasPendingLine)
            to.FillLine();
        to.AtLineStart = from.AtLineStart;
        to.Settings = Fitted(from.Settings, to.Profile);
        to.Memory = from.Memory;
        to.NonVolatile = from.NonVolatile;
        to.DotsFed = from.DotsFed;
    }

    private void Connect()
    {
        guest.Paper = printer.Paper is null ? null : this;
        guest.Host = printer.Host;
        guest.Diagnostics = printer.Diagnostics;
        guest.Used = printer.Used;
    }

    private void PassOver(Command command, ReadOnlySpan<byte> bytes)
    {
        printer.Report(Problem.Skipped, "A forced document runs only real-time commands.");
        if (command.Kind.IsText)
            printer.PassOver(new PrintText(guest.Text.Read(guest, bytes)));
    }
}
