using System.Runtime.CompilerServices;

namespace VirtualPrinter.Printing;

/// <summary>
/// The printer's state for one stream. Capture gives it a host to answer, and rendering gives it paper. A language fills
/// in how its bytes are framed into commands and what each does.
/// </summary>
internal abstract class Interpreter(JobStart start)
{
    private Effect effects;
    private string commandName = "";
    private bool isExpanding;
    private int expandedBytes;

    public Profile Profile { get; } = start.Profile;

    public PrintSettings Settings { get; set; } = start.Settings;

    public Store Memory { get; set; } = start.Memory;

    public Store NonVolatile { get; set; } = start.NonVolatile;

    public long SkipBytes { get; private set; } = start.SkipBytes;

    public IPaper? Paper { get; set; }

    public IPrinterHost? Host { get; set; }

    public DiagnosticLog? Diagnostics { get; set; }

    /// <summary>If set, collects each blob that is read from memory.</summary>
    public HashSet<Blob>? Used { get; set; }

    /// <summary>Whether handlers put each command into words, in <see cref="Meaning"/>.</summary>
    public bool Explains { get; set; }

    public string Meaning { get; private set; } = "";

    public TextReading Text { get; } = new();

    /// <summary>The stream bytes that the running command came from; those of the call while a macro runs.</summary>
    public (int Offset, int Length) Source { get; private set; }

    /// <summary>Whether the running command's bytes are not those of <see cref="Source"/>.</summary>
    public bool IsExpanding => isExpanding;

    public bool InPageMode { get; set; }

    /// <summary>Whether characters or a column image wait for a feed.</summary>
    public bool HasPendingLine { get; private set; }

    /// <summary>False once the line holds data or the position has moved.</summary>
    public bool AtLineStart { get; set; } = true;

    public List<byte>? MacroBeingDefined { get; set; }

    /// <summary>Roughly how much paper has gone by: enough to pace by and to count lines, with no layout.</summary>
    public long DotsFed { get; set; }

    /// <summary>Whether settings and memory are the whole state, so that a job could start here.</summary>
    public bool IsAtRest => AtLineStart && !InPageMode && MacroBeingDefined is null;

    public int LineSpacingDots => InPageMode ? Settings.PageLineSpacingDots : Settings.LineSpacingDots;

    public int CharacterSpacingDots => InPageMode ? Settings.PageCharacterSpacingDots : Settings.CharacterSpacingDots;

    /// <summary>Whether the running command is only read, so that its words can be found, and leaves the paper alone.</summary>
    public bool DropsOutput { get; protected set; }

    /// <summary>Why the running command is ignored, if it is.</summary>
    protected string? Refusal { get; set; }

    public JobStart Snapshot() => new(Profile, Settings, Memory, NonVolatile) { SkipBytes = SkipBytes };

    /// <summary>Finds the command at the start of the input, and leaves an incomplete one unconsumed.</summary>
    /// <param name="input">The stream from the next command on; not empty.</param>
    /// <param name="atEnd">Whether no more bytes will come, so that an incomplete command is returned as it is.</param>
    /// <param name="command">The command, if this returns true.</param>
    public abstract bool TryFrame(ReadOnlySpan<byte> input, bool atEnd, out Command command);

    /// <summary>Runs a stream that will not be continued. Offsets count from <paramref name="origin"/>.</summary>
    public void Run(ReadOnlySpan<byte> stream, int origin = 0)
    {
        for (var at = 0; at < stream.Length;)
            at += Step(stream[at..], origin + at).Command.Length;
    }

    /// <summary>Runs the first command of what is left of such a stream, even if the stream ends inside it.</summary>
    public (Command Command, Effect Effects) Step(ReadOnlySpan<byte> rest, int offset)
    {
        TryFrame(rest, atEnd: true, out var command);
        return (command, Execute(command, rest[..command.Length], offset));
    }

    public Effect Execute(Command command, ReadOnlySpan<byte> bytes, int offset)
    {
        commandName = command.Kind.Name;
        if (!isExpanding)
        {
            Source = (offset, bytes.Length);
            effects = Effect.None;
        }

        effects |= command.Kind.Effect;
        Carry(command, bytes);
        if (command.Kind.IsOversize)
            Skip(command);
        return effects;
    }

    /// <summary>Runs bytes that the printer supplies itself, as part of the running command.</summary>
    public bool Expand(ReadOnlySpan<byte> stream)
    {
        if (isExpanding)
            return false;
        if (expandedBytes + stream.Length > Limits.ExpandedBytes)
        {
            Report(Problem.Limit, $"Macros and test pages have run {Limits.ExpandedBytes >> 20} MiB in this job; the rest are skipped.");
            return false;
        }

        expandedBytes += stream.Length;
        isExpanding = true;
        Run(stream);
        isExpanding = false;
        return true;
    }

    /// <summary>The bytes of the command that has just run, less whatever in them opens the drawer.</summary>
    public virtual ReadOnlySpan<byte> WithoutPulses(Command command, ReadOnlySpan<byte> bytes) => command.Kind.OpensDrawer ? [] : bytes;

    /// <summary>Bytes that print one line in a printer that is at rest, and leave its settings as they are.</summary>
    /// <param name="words">ASCII that needs no escaping.</param>
    /// <param name="settings">Those in force where the bytes will go.</param>
    /// <param name="draw">Gives the dots of a job, for a printer that takes no text.</param>
    public virtual byte[] SpellLine(string words, PrintSettings settings, Func<byte[], JobStart, Bitmap> draw) =>
        System.Text.Encoding.ASCII.GetBytes(words + "\n");

    public void BeginJob() => expandedBytes = 0;

    public void Did(Effect effect) => effects |= effect;

    /// <param name="operation">A new one: it takes on the printer's state, and the paper may keep it.</param>
    public void Draw(PaperOperation operation)
    {
        if (Paper is null)
            return;
        operation.Style = Settings;
        operation.Source = Source;
        operation.IsDropped = DropsOutput;
        Paper.Apply(operation);
    }

    public void FillLine()
    {
        HasPendingLine = !InPageMode;
        AtLineStart = false;
    }

    public void EndLine()
    {
        HasPendingLine = false;
        AtLineStart = true;
        if (Settings.WideLine)
            Settings = Settings with { WideLine = false };
    }

    /// <summary>Makes way for an image or symbol that takes paper of its own.</summary>
    public void BeginBlock(int heightDots)
    {
        BeforeBlock();
        Did(Effect.Print);
        DotsFed += heightDots;
        if (InPageMode)
            return;
        if (HasPendingLine)
        {
            Report(Problem.MidLine, $"{commandName} came while the line held data. The line is printed first.");
            Draw(new FeedLines(1));
        }

        EndLine();
    }

    /// <summary>A printer ignores some commands once the line has begun; it does not apply them to the next line.</summary>
    public bool RequireLineStart()
    {
        if (AtLineStart || InPageMode)
            return true;
        Refusal = $"{commandName} came in the middle of a line.";
        Report(Problem.MidLine, $"{commandName} came in the middle of a line and is ignored.");
        return false;
    }

    public bool Require(bool inRange, int value)
    {
        if (!inRange)
            Refuse(value);
        return inRange;
    }

    /// <summary>Reports a parameter that is out of range.</summary>
    public void Refuse(int value) => Report(Problem.BadParameter, $"{commandName} does not take the value {value} on {Profile.Name}.");

    public void Unanswered(string message)
    {
        Diagnostics?.Add(Math.Max(0, Source.Offset), Problem.Unanswered, message);
        Host?.Tell(new Unanswered(message));
    }

    public void Reply(byte[] bytes, string meaning, bool confirms = false) => Host?.Tell(new Reply(bytes, meaning, confirms));

    public Blob? Recall(string slot)
    {
        if (Slots.IsNonVolatile(slot))
            Did(Effect.UsesNonVolatile);
        var blob = (Slots.IsNonVolatile(slot) ? NonVolatile : Memory)[slot];
        if (blob is not null)
            Used?.Add(blob);
        return blob;
    }

    /// <summary>Stores a blob, unless the memory is full.</summary>
    public void Remember(string slot, Blob blob)
    {
        var lasting = Slots.IsNonVolatile(slot);
        var store = lasting ? NonVolatile : Memory;
        var capacity = lasting ? Profile.Memory.NvBytes : Limits.VolatileMemoryBytes;
        if (lasting)
            Did(Effect.Upload | Effect.UsesNonVolatile);
        var changed = store.With(slot, blob);
        if (changed.Size > capacity)
        {
            // The refusal depends on everything that was stored.
            Used?.UnionWith(store.Items.Values);
            Report(Problem.BadParameter, $"{commandName} needs more than the {capacity:N0} bytes of memory that {Profile.Name} has.");
        }
        else if (lasting)
            NonVolatile = changed;
        else
            Memory = changed;
    }

    /// <summary>Clears every slot whose name begins so.</summary>
    public void Forget(string prefix)
    {
        if (Slots.IsNonVolatile(prefix))
        {
            NonVolatile = NonVolatile.WithoutAll(prefix);
            Did(Effect.Upload | Effect.UsesNonVolatile);
        }
        else
            Memory = Memory.WithoutAll(prefix);
    }

    public void Explain([InterpolatedStringHandlerArgument("")] ref Explanation words)
    {
        if (Explains && !isExpanding)
            Meaning = words.Finish();
    }

    public void Report(Problem problem, string message)
    {
        if (problem == Problem.BadParameter || problem == Problem.WrongMode)
            Refusal = message;
        Diagnostics?.Add(Math.Max(0, Source.Offset), problem, message);
    }

    /// <summary>Carries out one command, which may be truncated.</summary>
    protected abstract void Carry(Command command, ReadOnlySpan<byte> bytes);

    /// <summary>Lets a language print something of its own above an image or symbol.</summary>
    protected virtual void BeforeBlock() { }

    private void Skip(Command command)
    {
        var declared = command.Length + command.Missing;
        if (SkipBytes == 0)
            Report(Problem.Limit, $"A command declares {declared:N0} bytes. One over {Limits.JobBytes >> 20} MiB is kept but not drawn.");
        SkipBytes = isExpanding ? 0 : command.Missing;
    }
}

/// <summary>Words that are put together only if someone will read them.</summary>
[InterpolatedStringHandler]
internal ref struct Explanation
{
    private DefaultInterpolatedStringHandler text;

    public Explanation(int literalLength, int formattedCount, Interpreter printer, out bool wanted)
    {
        wanted = printer.Explains;
        if (wanted)
            text = new(literalLength, formattedCount);
    }

    public void AppendLiteral(string value) => text.AppendLiteral(value);

    public void AppendFormatted<T>(T value, string? format = null) => text.AppendFormatted(value, format);

    public string Finish() => text.ToStringAndClear();
}
