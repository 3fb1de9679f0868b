using System.Buffers;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>
/// The literals of a piece of program, in the order written. It is not run, so what only running could tell (a variable, a sum, a
/// loop) is a fault.
/// </summary>
internal sealed class SourceCode
{
    private static readonly SearchValues<char> CodeMarks = SearchValues.Create("\"'`,(#");

    private readonly Paste paste;
    private readonly Reading reading = new(FormNames.Code, "the numbers and strings of source code");
    private readonly CodeCursor code;
    private readonly CodeScopes scopes;
    private readonly CodeVariables variables;
    private readonly CodeLiterals literals;

    private SourceCode(Paste paste)
    {
        this.paste = paste;
        code = new(paste, reading);
        scopes = new(paste, code, reading);
        variables = new(code, scopes, reading);
        literals = new(paste, code, scopes, variables, reading);
    }

    public static Reading? Read(Paste paste)
    {
        var spellsCommand = paste.Text.AsSpan().ContainsAny(CodeMarks) && CodeSigns.SpelledCommand().IsMatch(paste.Text);
        var isByteList = CodeSigns.ByteList().IsMatch(paste.Text);
        var mayBeCode = spellsCommand || isByteList || CodeSigns.Literals().IsMatch(paste.Text);
        if (paste.Asked is null ? !mayBeCode : paste.Asked != FormNames.Code)
            return null;
        var reading = new SourceCode(paste).ReadAll();
        var likeness = paste.Commands.Judge(reading.Span);
        var isDeclared = isByteList || CodeSigns.Declaration().IsMatch(paste.Text);
        reading.IsConvincing = likeness >= Likeness.HoldsCommand || (isDeclared && QuotedData.Read(paste) is null);
        if (reading.Fault is not null && (spellsCommand || isByteList || likeness == Likeness.OpensWithCommand))
            reading.Doubt = $"Read as plain text, though it looks like code: {reading.Fault}.";
        else if (reading.Fault is null && (spellsCommand || likeness > Likeness.None))
            reading.Doubt = "Read as plain text, though it could be code. Use --as code to read its numbers and strings.";
        return reading;
    }

    private Reading ReadAll()
    {
        while (reading.Fault is null && code.Next.Kind != TokenKind.End)
        {
            code.Advance(skipsLineBreak: scopes.IsNested);
            if (code.Token.Kind is TokenKind.Number or TokenKind.CharacterCode)
                literals.ReadNumber();
            else if (code.Token.Kind is TokenKind.Text or TokenKind.UnclosedText)
                literals.ReadText();
            else if (code.Token.Kind == TokenKind.Word)
                ReadWord();
            else
                ReadSymbol();
        }

        scopes.EndStatement();
        if (scopes.IsNested)
            reading.WarnCutShort("a bracket is not closed");
        else if (code.Of(code.Token.Kind == TokenKind.LineBreak ? code.Previous : code.Token) is "+" or "&" or ",")
            reading.Warn("The paste ends where more should follow, so it may be cut short.");
        if (reading.Bytes.Count == 0)
            reading.Fault ??= "it has no numbers or strings";
        return reading;
    }

    private void ReadWord()
    {
        var word = code.Text;
        var isJoinedBefore = code.Before is "+" or "&" or ".." or "<<" || IsSpacedDot(code.Previous);
        var isOperand = isJoinedBefore || code.After is "+" or "&" or ".." || IsSpacedDot(code.Next);
        var isItem = scopes.IsNested && code.Before is "," or "[" or "{" or "(" && code.After is "," or "]" or "}" or ")";
        var isHandle = scopes.Current.Scope == Scope.Write && code.Before is "(" && code.After is ",";
        var touchesNext = code.Next.Start == code.Token.End && (code.After is "." || code.Next.Kind == TokenKind.Text);
        var isApplied = code.After is "(" or "[" or "{" or "!" or "::" || touchesNext;
        if (code.After is "=" or ":=" or "+=" or ".=" or "&=" or ":")
        {
            variables.TakeName();
            if (word is ['p', 'e', 'e', 'r', var side, '_', ..])
                reading.BeginPart(side == '0' ? Direction.In : Direction.Out);
            else if (CodeWords.Constant(word) is not null)
                scopes.Current.IsPastData = true;
        }
        else if (CodeWords.Constant(word) is { } bytes && !isApplied)
            reading.Bytes.AddRange(scopes.IsSent ? bytes : []);
        else if (CodeWords.Branches().IsMatch(word) || (word is "x" && code.Previous.Kind == TokenKind.Text) || word is "repeat")
            code.Fail("needs the code to be run");
        else if (!scopes.IsNested && word is "printf" or "echo" && code.After is not "(")
            scopes.Shell = word is "printf" ? Shell.Printf : Shell.EchoWithoutLineFeed;
        else if (scopes.Shell != Shell.None && code.Before is "-")
            ReadShellOption(word);
        else if (variables.IsFilled(word) && (!isOperand || code.Before is "="))
            variables.Use();
        else if (scopes.IsSent && (isOperand || (isItem && !isHandle)) && !isApplied && word is not ("new" or "New" or "void"))
            code.Fail("has a value that only running the code would give");
    }

    private void ReadShellOption(ReadOnlySpan<char> letters)
    {
        scopes.Current.IsWithoutLineFeed |= letters.Contains('n') || scopes.Current.HasData;
        scopes.Shell = scopes.Current.IsWithoutLineFeed ? Shell.EchoWithoutLineFeed : Shell.Echo;
    }

    private bool IsSpacedDot(CodeToken one) => code.Of(one) is "." && paste.Text.AsSpan(one.End) is [' ' or '$' or '"', ..];

    private void ReadSymbol()
    {
        var isAfterValue = code.Previous.Kind is TokenKind.Number or TokenKind.Text || code.Before is ")" or "]";
        switch (code.Text)
        {
            case "(" or "[" or "{":
                scopes.Open();
                break;
            case ")" or "]" or "}":
                scopes.Close();
                break;
            case ",":
                scopes.Current.IsPastData |= scopes.Current is { Scope: Scope.Write, HasData: true };
                break;
            case "\n" when !scopes.IsNested:
            case ";" when code.Next.Kind != TokenKind.Number || !scopes.IsNested:
                scopes.EndStatement();
                break;
            case "..." or "…" when code.Next.Kind is not (TokenKind.Word or TokenKind.Text) && code.After is not "[":
                reading.WarnCutShort("it has an ellipsis");
                scopes.Current.IsPastData = true;
                break;
            case ">" or "|" when scopes.Shell != Shell.None:
                scopes.Current.IsPastData = true;
                break;
            case "*" or "/" or "%" or "|" or "^" or "-" or "<<" when scopes.IsSent && isAfterValue && scopes.Shell == Shell.None:
            case ";" when code.Previous.Kind == TokenKind.Number && code.Next.Kind == TokenKind.Number:
            case "." when code.Previous.Kind == TokenKind.Number && code.Next.Kind == TokenKind.Number && scopes.IsSent:
            case "~" or "\\":
                code.Fail("needs the code to be run");
                break;
        }
    }
}
