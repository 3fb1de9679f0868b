using System.Buffers;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>
/// The literals of a piece of program, in the order written. It is not run, so what only running could tell (a variable, a sum, a
/// loop) is a fault.
/// </summary>
internal sealed class SourceCode
{
    private const int DeepestBrackets = 64;
    private const int LongestName = 256;

    private static readonly SearchValues<char> CodeMarks = SearchValues.Create("\"'`,(#");
    private static readonly SearchValues<char> BytePackFormat = SearchValues.Create("CcBb*0123456789");

    private readonly Paste paste;
    private readonly CodeLexer lexer;
    private readonly Reading reading = new(FormNames.Code, "the numbers and strings of source code");
    private readonly Stack<Brackets> outer = [];
    private readonly bool hasGreedyHex;
    private readonly bool hasRawSingleQuotes;
    private Brackets current = new(Scope.Statement);
    private Shell shell;
    private CodeToken previous;
    private CodeToken token;
    private CodeToken next;
    private CodeToken name;
    private string? filledVariable;
    private bool isVariableSent;

    private SourceCode(Paste paste)
    {
        this.paste = paste;
        lexer = new(paste.Text);
        hasGreedyHex = CodeSigns.CFamily().IsMatch(paste.Text);
        hasRawSingleQuotes = CodeSigns.PhpOrPerl().IsMatch(paste.Text);
        next = lexer.Next();
    }

    private enum Shell
    {
        None,
        Printf,
        Echo,
        EchoWithoutLineFeed,
    }

    private bool IsSent => current.Scope is not (Scope.Setting or Scope.Unknown) && !current.IsPastData;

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
        while (reading.Fault is null && next.Kind != TokenKind.End)
        {
            Advance();
            if (token.Kind is TokenKind.Number or TokenKind.CharacterCode)
                ReadNumber();
            else if (token.Kind is TokenKind.Text or TokenKind.UnclosedText)
                ReadText();
            else if (token.Kind == TokenKind.Word)
                ReadWord();
            else
                ReadSymbol();
        }

        EndStatement();
        if (outer.Count > 0)
            reading.WarnCutShort("a bracket is not closed");
        else if (Of(token.Kind == TokenKind.LineBreak ? previous : token) is "+" or "&" or ",")
            reading.Warn("The paste ends where more should follow, so it may be cut short.");
        if (reading.Bytes.Count == 0)
            reading.Fault ??= "it has no numbers or strings";
        return reading;
    }

    private void Advance()
    {
        if (token.Kind != TokenKind.LineBreak || outer.Count == 0)
            previous = token;
        token = next;
        next = lexer.Next();
    }

    private ReadOnlySpan<char> Of(CodeToken one) => paste.Text.AsSpan(one.Start, one.Length);

    private void Fail(string why) => reading.Fault ??= $"{paste.Quote(token.Start, token.Length)} {why}";

    private void TakeName()
    {
        if (token.Length > LongestName)
            Fail("is too long for a name");
        name = token;
    }

    private void ReadNumber()
    {
        if (!IsSent)
        {
            CheckLengthArgument();
            PassOver();
            return;
        }

        var digits = Of(token).TrimStart('#');
        var isOctal = digits is ['0', _, _, ..] && Digits.Count(digits, 8) == digits.Length && token.Kind == TokenKind.Number;
        if (!(isOctal ? Digits.TryParse(digits, 8, out var value) : Digits.TryParseLiteral(digits, out value)))
        {
            Fail("is not a number");
            return;
        }

        var isAlone = token.Kind == TokenKind.Number && Of(next) is not ",";
        if (isAlone && Of(previous) is "=" or "return")
        {
            if (paste.Text.AsSpan(0, previous.Start).TrimEnd() is [.., ']'])
                Fail("is stored by its index");
            if (Of(name).EndsWith("_len") && value != reading.Bytes.Count)
                reading.Warn($"The code gives a length of {value} and holds {reading.Bytes.Count} bytes, so it may be cut short.");
            return;
        }

        if (Of(previous) is ":" && !char.IsAsciiDigit(Of(name).Trim("\"'") is [var first, ..] ? first : ' '))
            return;
        if (isOctal && value > 7)
            reading.Warn("Numbers with a leading zero were taken as octal.");
        var isNegative = Of(previous) is "-";
        var isCast = token.Kind == TokenKind.CharacterCode || paste.Text.AsSpan(previous.End..token.Start).ContainsAny(')', ']');
        if (value > (isNegative ? 128 : 255))
            Fail("is not a byte");
        else if ((Of(previous) is "+" or "&" && !isCast) || (isAlone && previous.Kind == TokenKind.Word))
            Fail("is not in a list");
        else if (current.Scope == Scope.Write && !isCast && !(current.TakesOneByte && Of(previous) is "(" && Of(next) is ")"))
            Fail("may be a byte, a size or a number to print");
        NoteVariable();
        reading.Bytes.Add((byte)(isNegative ? -value : value));
        current.HasData = true;
    }

    /// <summary>After a write's data, an offset of zero and the whole length change nothing.</summary>
    private void CheckLengthArgument()
    {
        if (current.Scope != Scope.Write || !Digits.TryParseLiteral(Of(token), out var value))
            return;
        if (value != 0 && value != reading.Bytes.Count && value != reading.Bytes.Count - current.BytesBefore)
            reading.Warn("A write is given an offset or a length, which was not applied.");
    }

    private void ReadText()
    {
        if (Of(next) is ":" or "=>")
        {
            TakeName();
            return;
        }

        var quote = lexer.QuoteLength(Of(token));
        var body = Of(token)[quote..];
        if (token.Kind == TokenKind.UnclosedText)
            reading.WarnCutShort("a string is not closed");
        else
            body = body[..^quote];
        var isLabel = Of(previous) is ":" or "=>" && !body.Contains('\\');
        var isPackFormat = current.IsPack && Of(previous) is "(";
        if (isPackFormat && body.ContainsAnyExcept(BytePackFormat))
            Fail("packs more than bytes");
        if (current.Scope == Scope.Statement && !IsSent && CodeWords.Constant(Of(name)) is not null)
        {
            CheckConstant(body);
            return;
        }

        if (current is { Scope: Scope.Write, IsPastData: true } && CodeSigns.Decoding().IsMatch(body))
            Fail("says that the string before it is encoded");
        if (!IsSent || isLabel || isPackFormat)
        {
            PassOver();
            return;
        }

        NoteVariable();
        current.HasData = true;
        var prefix = previous.End == token.Start ? Of(previous) : "";
        if (previous.Kind == TokenKind.Word && prefix.Length > 2)
            Fail("follows a word, so it may be an apostrophe");
        var isInterpolated = prefix is "f" or "$" && body.Contains('{');
        if (isInterpolated || (prefix is not "b" && Of(token)[0] != '\'' && CodeSigns.Placeholder().IsMatch(body)))
            reading.Warn("A string may hold a variable, whose name was taken as text.");
        if (hasGreedyHex && CodeSigns.LongHex().IsMatch(body))
            reading.Warn(@"\x was read with two digits. C and C# would take the hex digits after them too.");
        if (hasRawSingleQuotes && shell == Shell.None && Of(token)[0] == '\'' && body.Contains('\\'))
            reading.Warn("Escapes within single quotes were read. PHP and Perl send them as written.");
        if (CodeSigns.PowerShellEscape().IsMatch(body))
            reading.Warn(@"A backtick was kept. If it is PowerShell's escape, write \n for `n.");
        if (shell == Shell.Printf && body.Contains('%'))
        {
            if (body.ToString().Replace("%%", "").Contains('%'))
                Fail("has a format to fill in");
            body = body.ToString().Replace("%%", "%");
        }

        var isEchoed = shell is Shell.Echo or Shell.EchoWithoutLineFeed && prefix is not "$";
        if (lexer.DoublesQuotes)
            reading.Add(body.ToString().Replace(new string(Of(token)[0], 2), Of(token)[..1].ToString()), paste.IsLatin1);
        else if (prefix is "r" or "br" or "rb" or "@")
            reading.Add(body, paste.IsLatin1);
        else
            Escapes.Add(body, reading, paste.IsLatin1, zeroLeadsOctal: isEchoed);
    }

    private void CheckConstant(ReadOnlySpan<char> body)
    {
        var defined = new Reading(FormNames.Code, "a constant");
        Escapes.Add(body, defined, paste.IsLatin1);
        if (!defined.Span.SequenceEqual(CodeWords.Constant(Of(name))))
            Fail("is not what that constant usually means");
    }

    private void PassOver()
    {
        if (current.Scope == Scope.Unknown)
            Fail("is given to a function that is not known");
        else if (token.Kind == TokenKind.Text && Of(token).Contains('\\'))
            Fail("is not the first argument of a write");
    }

    private void ReadWord()
    {
        var word = Of(token);
        var isOperand =
            Of(previous) is "+" or "&" or ".." or "<<" || Of(next) is "+" or "&" or ".." || IsSpacedDot(previous) || IsSpacedDot(next);
        var isItem = outer.Count > 0 && Of(previous) is "," or "[" or "{" or "(" && Of(next) is "," or "]" or "}" or ")";
        var isHandle = current.Scope == Scope.Write && Of(previous) is "(" && Of(next) is ",";
        var isApplied =
            Of(next) is "(" or "[" or "{" or "!" or "::" || (next.Start == token.End && (Of(next) is "." || next.Kind == TokenKind.Text));
        if (Of(next) is "=" or ":=" or "+=" or ".=" or "&=" or ":")
        {
            TakeName();
            if (word is ['p', 'e', 'e', 'r', var side, '_', ..])
                reading.BeginPart(side == '0' ? Direction.In : Direction.Out);
            else if (CodeWords.Constant(word) is not null)
                current.IsPastData = true;
        }
        else if (CodeWords.Constant(word) is { } bytes && !isApplied)
            reading.Bytes.AddRange(IsSent ? bytes : []);
        else if (CodeWords.Branches().IsMatch(word) || (word is "x" && previous.Kind == TokenKind.Text) || word is "repeat")
            Fail("needs the code to be run");
        else if (outer.Count == 0 && word is "printf" or "echo" && Of(next) is not "(")
            shell = word is "printf" ? Shell.Printf : Shell.EchoWithoutLineFeed;
        else if (shell != Shell.None && Of(previous) is "-")
            shell = word.Contains('n') || current.HasData || current.IsWithoutLineFeed ? WithoutLineFeed() : Shell.Echo;
        else if (word.SequenceEqual(filledVariable) && (!isOperand || Of(previous) is "="))
            UseVariable();
        else if (IsSent && (isOperand || (isItem && !isHandle)) && !isApplied && word is not ("new" or "New" or "void"))
            Fail("has a value that only running the code would give");
    }

    private void UseVariable()
    {
        current.HasData = true;
        if (!current.IsOutput || current.IsPastData || Of(next) is not (")" or ","))
            return;
        if (isVariableSent)
            reading.Warn("A variable is sent more than once, and was read once.");
        isVariableSent = true;
    }

    private Shell WithoutLineFeed()
    {
        current.IsWithoutLineFeed = true;
        return Shell.EchoWithoutLineFeed;
    }

    private bool IsSpacedDot(CodeToken one) => Of(one) is "." && paste.Text.AsSpan(one.End) is [' ' or '$' or '"', ..];

    private void ReadSymbol()
    {
        var isAfterValue = previous.Kind is TokenKind.Number or TokenKind.Text || Of(previous) is ")" or "]";
        switch (Of(token))
        {
            case "(" or "[" or "{":
                Open();
                break;
            case ")" or "]" or "}":
                Close();
                break;
            case ",":
                current.IsPastData |= current is { Scope: Scope.Write, HasData: true };
                break;
            case "\n" when outer.Count == 0:
            case ";" when next.Kind != TokenKind.Number || outer.Count == 0:
                EndStatement();
                break;
            case "..." or "…" when next.Kind is not (TokenKind.Word or TokenKind.Text) && Of(next) is not "[":
                reading.WarnCutShort("it has an ellipsis");
                current.IsPastData = true;
                break;
            case ">" or "|" when shell != Shell.None:
                current.IsPastData = true;
                break;
            case "*" or "/" or "%" or "|" or "^" or "-" or "<<" when IsSent && isAfterValue && shell == Shell.None:
            case ";" when previous.Kind == TokenKind.Number && next.Kind == TokenKind.Number:
            case "." when previous.Kind == TokenKind.Number && next.Kind == TokenKind.Number && IsSent:
            case "~" or "\\":
                Fail("needs the code to be run");
                break;
        }
    }

    private void Open()
    {
        var callee = Of(token) is "(" && previous.Kind == TokenKind.Word && Of(previous) is not ("Byte" or "return") ? Of(previous) : "";
        var scope = IsSent || current.Scope == Scope.Unknown ? CodeWords.ScopeOfCall(callee) : Scope.Setting;
        if (current.Scope == Scope.Unknown && scope == Scope.List)
            scope = Scope.Unknown;
        if (Of(token) is "[" && previous.Kind == TokenKind.Text && previous.End == token.Start)
            Fail("takes a part of a string");
        if (scope == Scope.Write && CodeSigns.Decoding().IsMatch(callee))
            Fail("begins an encoded string");
        if (scope == Scope.Unknown && Of(next) is ")" && paste.Text.AsSpan(0, previous.Start) is [.., '.' or '>'])
            reading.Warn($"The call of {callee[..Math.Min(callee.Length, 40)]}() was left out, though it may send or change bytes.");
        outer.Push(current);
        current = new(scope)
        {
            EndsLine = CodeWords.EndsLine().IsMatch(callee),
            BytesBefore = reading.Bytes.Count,
            IsOutput = scope == Scope.Write && CodeWords.Sends().IsMatch(callee),
            IsPack = callee is "pack",
            TakesOneByte = callee is "write" or "Write" or "WriteByte" or "writeByte" or "Add" or "add" or "put",
        };
        if (outer.Count > DeepestBrackets)
            Fail("is within too many brackets");
    }

    private void Close()
    {
        if (!outer.TryPop(out var enclosing))
        {
            reading.WarnCutShort("a bracket is closed that was not opened");
            return;
        }

        if (current.EndsLine)
        {
            reading.Bytes.AddRange("\r\n"u8);
            reading.Warn("A call that ends a line was taken to send CR LF. It may send LF alone.");
        }

        enclosing.HasData |= current.HasData;
        current = enclosing;
    }

    private void EndStatement()
    {
        if (shell == Shell.Echo)
            reading.Bytes.Add((byte)'\n');
        shell = Shell.None;
        current = new(current.Scope);
    }

    /// <summary>Several variables may be sent in any order, or not at all.</summary>
    private void NoteVariable()
    {
        if (name.Kind != TokenKind.Word || Of(name).StartsWith("peer") || Of(name).SequenceEqual(filledVariable))
            return;
        if (filledVariable is not null && !Of(name).StartsWith("pkt"))
            reading.Warn("The code fills several variables. They were joined in the order written.");
        reading.BeginPart(Heading.Read(Of(name)).Direction ?? Direction.In);
        filledVariable = Of(name).ToString();
        isVariableSent = false;
    }

    private sealed class Brackets(Scope scope)
    {
        public Scope Scope => scope;

        public bool EndsLine { get; init; }

        public int BytesBefore { get; init; }

        public bool IsOutput { get; init; }

        public bool IsPack { get; init; }

        public bool TakesOneByte { get; init; }

        public bool HasData { get; set; }

        /// <summary>What follows is a length, an encoding or a destination.</summary>
        public bool IsPastData { get; set; }

        public bool IsWithoutLineFeed { get; set; }
    }
}
