using System.Buffers;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Turns the numbers and strings of source code into bytes.</summary>
internal sealed class CodeLiterals(Paste paste, CodeCursor code, CodeScopes scopes, CodeVariables variables, Reading reading)
{
    private static readonly SearchValues<char> BytePackFormat = SearchValues.Create("CcBb*0123456789");

    private readonly bool hasGreedyHex = CodeSigns.CFamily().IsMatch(paste.Text);
    private readonly bool hasRawSingleQuotes = CodeSigns.PhpOrPerl().IsMatch(paste.Text);

    public void ReadNumber()
    {
        if (!scopes.IsSent)
        {
            CheckLengthArgument();
            PassOver();
            return;
        }

        var digits = code.Text.TrimStart('#');
        var isOctal = digits is ['0', _, _, ..] && Digits.Count(digits, 8) == digits.Length && code.Token.Kind == TokenKind.Number;
        if (!(isOctal ? Digits.TryParse(digits, 8, out var value) : Digits.TryParseLiteral(digits, out value)))
        {
            code.Fail("is not a number");
            return;
        }

        var isAlone = code.Token.Kind == TokenKind.Number && code.After is not ",";
        if (isAlone && code.Before is "=" or "return")
        {
            if (paste.Text.AsSpan(0, code.Previous.Start).TrimEnd() is [.., ']'])
                code.Fail("is stored by its index");
            if (variables.Name.EndsWith("_len") && value != reading.Bytes.Count)
                reading.Warn($"The code gives a length of {value} and holds {reading.Bytes.Count} bytes, so it may be cut short.");
            return;
        }

        if (code.Before is ":" && !char.IsAsciiDigit(variables.Name.Trim("\"'") is [var first, ..] ? first : ' '))
            return;
        if (isOctal && value > 7)
            reading.Warn("Numbers with a leading zero were taken as octal.");
        var isNegative = code.Before is "-";
        var dropped = paste.Text.AsSpan(code.Previous.End..code.Token.Start);
        var isCast = code.Token.Kind == TokenKind.CharacterCode || dropped.ContainsAny(')', ']');
        var isOnlyByte = scopes.Current.TakesOneByte && code.Before is "(" && code.After is ")";
        if (value > (isNegative ? 128 : 255))
            code.Fail("is not a byte");
        else if ((code.Before is "+" or "&" && !isCast) || (isAlone && code.Previous.Kind == TokenKind.Word))
            code.Fail("is not in a list");
        else if (scopes.Current.Scope == Scope.Write && !isCast && !isOnlyByte)
            code.Fail("may be a byte, a size or a number to print");
        variables.NoteFilled();
        reading.Bytes.Add((byte)(isNegative ? -value : value));
        scopes.Current.HasData = true;
    }

    public void ReadText()
    {
        if (code.After is ":" or "=>")
        {
            variables.TakeName();
            return;
        }

        var quote = code.Lexer.QuoteLength(code.Text);
        var body = code.Text[quote..];
        if (code.Token.Kind == TokenKind.UnclosedText)
            reading.WarnCutShort("a string is not closed");
        else
            body = body[..^quote];
        var isLabel = code.Before is ":" or "=>" && !body.Contains('\\');
        var isPackFormat = scopes.Current.IsPack && code.Before is "(";
        if (isPackFormat && body.ContainsAnyExcept(BytePackFormat))
            code.Fail("packs more than bytes");
        if (scopes.Current.Scope == Scope.Statement && !scopes.IsSent && CodeWords.Constant(variables.Name) is not null)
        {
            CheckConstant(body);
            return;
        }

        if (scopes.Current is { Scope: Scope.Write, IsPastData: true } && CodeSigns.Decoding().IsMatch(body))
            code.Fail("says that the string before it is encoded");
        if (!scopes.IsSent || isLabel || isPackFormat)
        {
            PassOver();
            return;
        }

        variables.NoteFilled();
        scopes.Current.HasData = true;
        var prefix = code.Previous.End == code.Token.Start ? code.Before : "";
        if (code.Previous.Kind == TokenKind.Word && prefix.Length > 2)
            code.Fail("follows a word, so it may be an apostrophe");
        var isInterpolated = prefix is "f" or "$" && body.Contains('{');
        if (isInterpolated || (prefix is not "b" && code.Text[0] != '\'' && CodeSigns.Placeholder().IsMatch(body)))
            reading.Warn("A string may hold a variable, whose name was taken as text.");
        if (hasGreedyHex && CodeSigns.LongHex().IsMatch(body))
            reading.Warn(@"\x was read with two digits. C and C# would take the hex digits after them too.");
        if (hasRawSingleQuotes && scopes.Shell == Shell.None && code.Text[0] == '\'' && body.Contains('\\'))
            reading.Warn("Escapes within single quotes were read. PHP and Perl send them as written.");
        if (CodeSigns.PowerShellEscape().IsMatch(body))
            reading.Warn(@"A backtick was kept. If it is PowerShell's escape, write \n for `n.");
        if (scopes.Shell == Shell.Printf && body.Contains('%'))
        {
            if (body.ToString().Replace("%%", "").Contains('%'))
                code.Fail("has a format to fill in");
            body = body.ToString().Replace("%%", "%");
        }

        var isEchoed = scopes.Shell is Shell.Echo or Shell.EchoWithoutLineFeed && prefix is not "$";
        if (code.Lexer.DoublesQuotes)
            reading.Add(body.ToString().Replace(new string(code.Text[0], 2), code.Text[..1].ToString()), paste.IsLatin1);
        else if (prefix is "r" or "br" or "rb" or "@")
            reading.Add(body, paste.IsLatin1);
        else
            Escapes.Add(body, reading, paste.IsLatin1, zeroLeadsOctal: isEchoed);
    }

    /// <summary>After a write's data, an offset of zero and the whole length change nothing.</summary>
    private void CheckLengthArgument()
    {
        if (scopes.Current.Scope != Scope.Write || !Digits.TryParseLiteral(code.Text, out var value))
            return;
        if (value != 0 && value != reading.Bytes.Count && value != reading.Bytes.Count - scopes.Current.BytesBefore)
            reading.Warn("A write is given an offset or a length, which was not applied.");
    }

    private void CheckConstant(ReadOnlySpan<char> body)
    {
        var defined = new Reading(FormNames.Code, "a constant");
        Escapes.Add(body, defined, paste.IsLatin1);
        if (!defined.Span.SequenceEqual(CodeWords.Constant(variables.Name)))
            code.Fail("is not what that constant usually means");
    }

    private void PassOver()
    {
        if (scopes.Current.Scope == Scope.Unknown)
            code.Fail("is given to a function that is not known");
        else if (code.Token.Kind == TokenKind.Text && code.Text.Contains('\\'))
            code.Fail("is not the first argument of a write");
    }
}
