namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Follows which variable the literals of source code fill, and how often it is sent.</summary>
internal sealed class CodeVariables(CodeCursor code, CodeScopes scopes, Reading reading)
{
    private const int LongestName = 256;

    private CodeToken name;
    private string? filledVariable;
    private bool isVariableSent;

    /// <summary>The last variable or label that was given a value.</summary>
    public ReadOnlySpan<char> Name => code.Of(name);

    public bool IsFilled(ReadOnlySpan<char> word) => word.SequenceEqual(filledVariable);

    public void TakeName()
    {
        if (code.Token.Length > LongestName)
            code.Fail("is too long for a name");
        name = code.Token;
    }

    /// <summary>Several variables may be sent in any order, or not at all.</summary>
    public void NoteFilled()
    {
        if (name.Kind != TokenKind.Word || Name.StartsWith("peer") || Name.SequenceEqual(filledVariable))
            return;
        if (filledVariable is not null && !Name.StartsWith("pkt"))
            reading.Warn("The code fills several variables. They were joined in the order written.");
        reading.BeginPart(Heading.Read(Name).Direction ?? Direction.In);
        filledVariable = Name.ToString();
        isVariableSent = false;
    }

    public void Use()
    {
        scopes.Current.HasData = true;
        if (!scopes.Current.IsOutput || scopes.Current.IsPastData || code.After is not (")" or ","))
            return;
        if (isVariableSent)
            reading.Warn("A variable is sent more than once, and was read once.");
        isVariableSent = true;
    }
}
