namespace VirtualPrinter.Star;

/// <summary>Runs Star's commands: frames by the command table, and hands each command to its handler.</summary>
internal sealed class StarInterpreter(JobStart start) : Interpreter(start)
{
    public bool InRasterMode { get; private set; }

    /// <summary>The running command.</summary>
    public StarCommand Current { get; private set; } = StarTable.Undefined;

    public override bool TryFrame(ReadOnlySpan<byte> input, bool atEnd, out Command command)
    {
        var (spec, length) = SkipBytes > 0 ? (StarTable.Oversize, SkipBytes) : StarDecoder.Measure(input, InRasterMode);
        if (length > Limits.JobBytes && !spec.IsRun)
            spec = StarTable.Oversize;
        var present = (int)Math.Min(length, input.Length);
        command = new(spec, present, length - present);
        return present == length || atEnd || spec.IsRun;
    }

    /// <summary>Whether the model has the command.</summary>
    public bool Has(StarCommand spec) => spec.Family == Family.Data || Profile.Lists(spec.Name);

    /// <summary>Prints raster mode's rows without cutting, as ETB does.</summary>
    public void PrintWaitingRows() => Did(Effect.None);

    /// <summary>What ESC @ does, and the start of a document.</summary>
    public void Initialise() => Settings = Profile.PowerOn;

    protected override void Carry(Command command, ReadOnlySpan<byte> bytes)
    {
        Current = (StarCommand)command.Kind;
        Explain($"{Current.Summary}");
        if (Current.Name is "ESC * r A" or "ESC * r B")
            InRasterMode = Current.Name == "ESC * r A";
        if (command.Missing == 0)
            Current.Run?.Invoke(this, bytes);
    }
}
