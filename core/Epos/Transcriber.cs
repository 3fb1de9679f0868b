namespace VirtualPrinter.Epos;

/// <summary>Writes down all that a document spells out, with references and escapes resolved. Images' data is left out.</summary>
internal static class Transcriber
{
    public static void Read(Document document, JobStart commandStart, Transcript transcript)
    {
        // First as the paper would have it, where a number may run on from one element to the next.
        foreach (var piece in document.Pieces)
        {
            if (piece.Name == "text")
                AddText(piece, transcript);
            else if (piece.Name == "command" && EmbeddedCommands.Decode(piece.Content) is { } bytes)
                Add(Transcript.Of(bytes, commandStart).Text, piece, transcript);
            else if (piece.Name != Piece.Between)
                transcript.Add(piece.Name == "position" ? '\t' : '\n', piece.Offset);
        }

        foreach (var piece in document.Pieces)
            foreach (var text in OtherTexts(document, piece))
                Add($"\n{text}\n", piece, transcript);
    }

    private static void AddText(Piece piece, Transcript transcript)
    {
        transcript.Add(piece.Attributes.ContainsKey("x") ? '\t' : Transcript.Seam, piece.Offset);
        Add(piece.Content, piece, transcript);
    }

    /// <summary>Attributes and comments hold text too. Hex is left out, since its digits are no number.</summary>
    private static IEnumerable<string> OtherTexts(Document document, Piece piece)
    {
        var source = document.Source(piece);
        var isHex = piece is { Name: "command", Content.Length: > 0 } && EmbeddedCommands.Decode(piece.Content) is not null;
        yield return Markup.Spelt(isHex ? source.Replace(piece.Content, "", StringComparison.Ordinal) : source);
        if (piece.Name is Piece.Malformed or Piece.Between or Piece.Envelope)
            yield return Markup.Words(source);
        else if (!isHex && piece.Name is not ("image" or "text"))
        {
            var data = SymbolElements.Unescape(piece.Content);
            yield return System.Text.Encoding.Latin1.GetString(data);
            yield return Code128Syntax.Parse(data).Text;
        }
    }

    private static void Add(string text, Piece piece, Transcript transcript)
    {
        foreach (var character in text)
            transcript.Add(character, piece.Offset);
    }
}
