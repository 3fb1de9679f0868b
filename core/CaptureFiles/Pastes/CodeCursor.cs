namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>The token of source code that is being read, and its neighbours.</summary>
internal sealed class CodeCursor
{
    private readonly Paste paste;
    private readonly Reading reading;

    public CodeCursor(Paste paste, Reading reading)
    {
        this.paste = paste;
        this.reading = reading;
        Lexer = new(paste.Text);
        Next = Lexer.Next();
    }

    public CodeLexer Lexer { get; }
    public CodeToken Previous { get; private set; }
    public CodeToken Token { get; private set; }
    public CodeToken Next { get; private set; }

    // How those three are written.
    public ReadOnlySpan<char> Before => Of(Previous);
    public ReadOnlySpan<char> Text => Of(Token);
    public ReadOnlySpan<char> After => Of(Next);

    /// <summary>Within brackets a line break parts nothing, and is skipped as a neighbour.</summary>
    public void Advance(bool skipsLineBreak)
    {
        if (Token.Kind != TokenKind.LineBreak || !skipsLineBreak)
            Previous = Token;
        Token = Next;
        Next = Lexer.Next();
    }

    public ReadOnlySpan<char> Of(CodeToken token) => paste.Text.AsSpan(token.Start, token.Length);

    /// <summary>Blames the token, unless there is a fault already.</summary>
    public void Fail(string why) => reading.Fault ??= $"{paste.Quote(Token.Start, Token.Length)} {why}";
}
