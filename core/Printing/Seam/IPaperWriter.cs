namespace VirtualPrinter.Printing;

/// <summary>Spells paper that is already drawn as commands for a real printer.</summary>
internal interface IPaperWriter
{
    /// <summary>Undoes what an earlier job may have set.</summary>
    void Begin(Stream output);

    /// <summary>Prints the rows from <paramref name="top"/> up to, but not including, <paramref name="bottom"/>.</summary>
    void Print(Stream output, Bitmap paper, int top, int bottom);

    /// <summary>Cuts or opens the drawer. What the model cannot do is left out.</summary>
    void Actuate(Stream output, MarkKind kind);
}
