namespace VirtualPrinter.Archive;

/// <summary>A text taken apart once, for all the terms that are looked for in it.</summary>
internal sealed class TokenizedText
{
    public TokenizedText(string text)
    {
        Text = text;
        Folded = Words.Of(text, Places);
    }

    public string Text { get; }

    /// <summary>What <see cref="Words.Of"/> makes of it.</summary>
    public string Folded { get; }

    /// <summary>For each token, the stretch of the text that it came from.</summary>
    public List<Range> Places { get; } = [];

    /// <summary>Most texts are ruled out by <see cref="Folded"/>, and never need these.</summary>
    public string[] Tokens => field ??= Folded.Split(' ') is ["", .. var found, ""] ? found : [];

    /// <summary>What stands between a token and the one before it.</summary>
    public string GapBefore(int token)
    {
        var start = token == 0 ? 0 : Places[token - 1].End.Value;
        var end = token == Places.Count ? Text.Length : Places[token].Start.Value;
        return Text[start..end];
    }
}
