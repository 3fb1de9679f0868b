namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>The shell command that a statement is, if any.</summary>
internal enum Shell
{
    None,
    Printf,
    Echo,
    EchoWithoutLineFeed,
}

/// <summary>What is known of one pair of brackets, or of the statement outside all.</summary>
internal sealed class Brackets(Scope scope)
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

/// <summary>Follows the statements and brackets of source code, and so knows whether a literal is sent.</summary>
internal sealed class CodeScopes(Paste paste, CodeCursor code, Reading reading)
{
    private const int DeepestBrackets = 64;

    private readonly Stack<Brackets> outer = [];

    public Brackets Current { get; private set; } = new(Scope.Statement);

    public Shell Shell { get; set; }

    public bool IsNested => outer.Count > 0;

    public bool IsSent => Current.Scope is not (Scope.Setting or Scope.Unknown) && !Current.IsPastData;

    public void Open()
    {
        var callee = code.Text is "(" && code.Previous.Kind == TokenKind.Word && code.Before is not ("Byte" or "return") ? code.Before : "";
        var scope = IsSent || Current.Scope == Scope.Unknown ? CodeWords.ScopeOfCall(callee) : Scope.Setting;
        if (Current.Scope == Scope.Unknown && scope == Scope.List)
            scope = Scope.Unknown;
        if (code.Text is "[" && code.Previous.Kind == TokenKind.Text && code.Previous.End == code.Token.Start)
            code.Fail("takes a part of a string");
        if (scope == Scope.Write && CodeSigns.Decoding().IsMatch(callee))
            code.Fail("begins an encoded string");
        if (scope == Scope.Unknown && code.After is ")" && paste.Text.AsSpan(0, code.Previous.Start) is [.., '.' or '>'])
            reading.Warn($"The call of {callee[..Math.Min(callee.Length, 40)]}() was left out, though it may send or change bytes.");
        outer.Push(Current);
        Current = new(scope)
        {
            EndsLine = CodeWords.EndsLine().IsMatch(callee),
            BytesBefore = reading.Bytes.Count,
            IsOutput = scope == Scope.Write && CodeWords.Sends().IsMatch(callee),
            IsPack = callee is "pack",
            TakesOneByte = callee is "write" or "Write" or "WriteByte" or "writeByte" or "Add" or "add" or "put",
        };
        if (outer.Count > DeepestBrackets)
            code.Fail("is within too many brackets");
    }

    public void Close()
    {
        if (!outer.TryPop(out var enclosing))
        {
            reading.WarnCutShort("a bracket is closed that was not opened");
            return;
        }

        if (Current.EndsLine)
        {
            reading.Bytes.AddRange("\r\n"u8);
            reading.Warn("A call that ends a line was taken to send CR LF. It may send LF alone.");
        }

        enclosing.HasData |= Current.HasData;
        Current = enclosing;
    }

    public void EndStatement()
    {
        if (Shell == Shell.Echo)
            reading.Bytes.Add((byte)'\n');
        Shell = Shell.None;
        Current = new(Current.Scope);
    }
}
