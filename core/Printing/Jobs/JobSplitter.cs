namespace VirtualPrinter.Printing;

internal enum JobEnd
{
    Cut,
    Close,
    Idle,
    Size,
    Cleared,
    Shutdown,
    Interrupted,
}

/// <summary>A finished job. <paramref name="StreamEnd"/> counts the connection's bytes up to its end.</summary>
internal sealed record SplitJob(byte[] Bytes, JobStart Start, JobEnd End, bool Truncated, long StreamEnd);

/// <summary>What the open bytes are waiting for, which decides how long they may wait.</summary>
internal enum Waiting
{
    Nothing,
    Content,
    MoreContent,
    RestOfCommand,
    BytesAfterCut,
}

/// <summary>
/// Runs one connection's stream and finds where its jobs end. It has no clock: its owner says when a wait is over, so
/// the same bytes give the same jobs however they arrive.
/// </summary>
internal sealed class JobSplitter
{
    /// <summary>How far into a job its language is looked for while it arrives.</summary>
    private const int TellingBytes = 256;

    private readonly Action<SplitJob> finished;
    private readonly ILanguage language;
    private readonly OpenBytes open = new();
    private readonly CarriedState carried;
    private Part job;

    /// <summary>Where the next job will begin if one follows: the first reset or setting after the cut.</summary>
    private Part? next;
    private bool isCut;

    /// <summary>Whether the open job has shown itself to be in another language, so that no more of it is run.</summary>
    private bool isInOtherLanguage;

    /// <summary>Whether the open job was found foreign at a cut. Asking again at each cut would read it over and over.</summary>
    private bool hasFalseCuts;

    /// <summary>Text after the cut that may yet prove to be no more than noise.</summary>
    private int strayBytes;

    public JobSplitter(JobStart start, IPrinterHost? host, Action<SplitJob> finished)
    {
        this.finished = finished;
        language = start.Profile.Language;
        Printer = start.Interpreter();
        Printer.Run(start.Prelude);
        Printer.Host = host;
        carried = new(start);
        job = new(0, start);
    }

    public Interpreter Printer { get; private set; }

    /// <summary>Whether a job in another built-in language is split by that language's rules.</summary>
    public bool FollowsOtherLanguages { get; init; } = true;

    /// <summary>Rises whenever print data is taken in. Status polls leave it alone.</summary>
    public long Activity { get; private set; }

    /// <summary>The bytes that are in no finished job yet, whether run or not.</summary>
    public ReadOnlySpan<byte> Open => open.All;

    public ReadOnlySpan<byte> NotRun => open.NotRun;

    /// <summary>How many of the connection's bytes lie before <see cref="Open"/>.</summary>
    public long OpenPosition => open.Position;

    public long RunPosition => open.RunPosition;

    public JobStart OpenStart => job.Start with { NonVolatile = job.NonVolatile ?? Printer.NonVolatile };

    /// <summary>A start that takes up the line which waits for a feed; null if none does, or if it is too long to keep.</summary>
    public JobStart? UnfinishedLine =>
        Printer is { HasPendingLine: true, MacroBeingDefined: null, Settings.HexDump: false } && carried.IsShortAsLine
            ? PartAtCursor().Start
            : null;

    public bool HasRunContent => (job.Effects & Effect.Content) != 0;

    public bool HasContent => HasRunContent || IsMidCommand;

    /// <summary>Whether the open bytes have changed a setting that a receipt may be about to rely on.</summary>
    public bool HasSettings => (job.Effects & Effect.Setting) != 0;

    public Waiting Waiting
    {
        get
        {
            if (isCut)
                return Waiting.BytesAfterCut;
            if (IsMidCommand)
                return Waiting.RestOfCommand;
            if (HasContent)
                return Waiting.MoreContent;
            return open.Run.IsEmpty ? Waiting.Nothing : Waiting.Content;
        }
    }

    // Half a status query is no loss.
    public bool IsMidCommand => Printer.SkipBytes > 0 || !(NotRun.IsEmpty || language.IsPartOfPoll(NotRun));

    public void Append(ReadOnlySpan<byte> bytes) => open.Append(bytes);

    /// <summary>Runs the next command if it is whole and <paramref name="mayRun"/> allows it.</summary>
    public bool Step(Func<CommandKind, bool>? mayRun = null)
    {
        if (isInOtherLanguage)
            return !NotRun.IsEmpty && mayRun?.Invoke(OtherLanguageJobs.Unread) != false && TakeUnread();
        if (NotRun.IsEmpty || !Printer.TryFrame(NotRun, atEnd: false, out var command) || mayRun?.Invoke(command.Kind) == false)
            return false;
        Take(command);
        return true;
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        Append(bytes);
        while (Step()) { }
    }

    /// <summary>The wait that <see cref="Waiting"/> names is over.</summary>
    public void TimeOut()
    {
        switch (Waiting)
        {
            case Waiting.BytesAfterCut:
                Seal(!NotRun.IsEmpty && next is not null ? next : PartAtCursor(), JobEnd.Cut);
                break;
            case Waiting.RestOfCommand:
                End(JobEnd.Idle);
                break;
            case Waiting.MoreContent:
                Seal(PartAtCursor(), JobEnd.Idle);
                break;

            // Settings alone stay for the receipt that they prepare. With a query among them they were a status check.
            case Waiting.Content when (job.Effects & Effect.Query) != 0:
                Begin(PartAtCursor());
                break;
        }
    }

    /// <summary>Finishes whatever is open. A half-received command goes with its job and is not waited for again.</summary>
    /// <param name="reason">Why no more comes.</param>
    /// <param name="cutShort">Whether more should have come, though the bytes may not show it.</param>
    public void End(JobEnd reason, bool cutShort = false)
    {
        var truncated = IsMidCommand;
        if (truncated && isCut && NotRun.Length > Limits.StrayBytes)
            Seal(next ?? PartAtCursor(), JobEnd.Cut);
        if (truncated && Open.Length > Limits.JobBytes)
            Seal(PartAtCursor(), JobEnd.Size);
        var hasContent = HasContent;
        SkipNotRun();
        if (Printer.SkipBytes > 0)
            Restore(Printer.Snapshot() with { SkipBytes = 0 });
        if (hasContent)
            Seal(PartAtCursor(), isCut ? JobEnd.Cut : reason, truncated, cutShort);
        else
            Begin(PartAtCursor());
    }

    /// <summary>Passes over the bytes that have not run. They stay with the open job, if there is one.</summary>
    public void SkipNotRun() => open.Advance(NotRun.Length);

    /// <summary>Ends the open job and goes on from another state, as after a power cycle.</summary>
    public void Restart(JobStart start, JobEnd reason)
    {
        End(reason);
        Restore(start);
        Begin(PartAtCursor());
    }

    private void Take(Command command)
    {
        var limit = !HasRunContent && (command.Kind.Effect & Effect.Content) == 0 ? Limits.PreambleBytes : Limits.JobBytes;
        var room = limit - open.Run.Length;
        if (command.Kind.IsRun && command.Length > room && room > 0)
            command = Shortened(command, room);
        else if (command.Length > room && !open.Run.IsEmpty && (room <= 0 || limit == Limits.JobBytes))
        {
            if (!HasRunContent)
                Begin(PartAtCursor());
            else
                Seal(next ?? PartAtCursor(), isCut ? JobEnd.Cut : JobEnd.Size);
            return;
        }

        var before = isCut ? PartAtCursor() : null;
        var nonVolatile = Printer.NonVolatile;
        var bytes = NotRun[..command.Length];
        carried.BeforeCommand(Printer);
        var holdsEarlierLine = Printer.HasPendingLine && job.Start.Prelude.Length > 0;
        var effects = Printer.Execute(command, bytes, open.Run.Length);

        // The job that feeds a line is the one that prints it, though the job before sent it.
        if (holdsEarlierLine && (effects & Effect.Feed) != 0)
            effects |= Effect.Print;
        carried.AfterCommand(Printer, bytes);
        if (before is not null)
            FollowCut(command, effects, before);

        open.Advance(command.Length);
        job.Note(effects, nonVolatile);
        next?.Note(effects, nonVolatile);
        if ((effects & (Effect.Content | Effect.Setting)) != 0)
            Activity++;

        // A cut before anything is printed only trims the paper, and another language's bytes only look like cuts.
        if ((effects & Effect.Cut) != 0 && (job.Effects & Effect.Print) != 0 && !isCut && !hasFalseCuts)
        {
            hasFalseCuts = language.DetectForeign(open.Run) is not null;
            isCut = !hasFalseCuts;
        }

        if (open.Run.Length - command.Length < TellingBytes && next is null && FollowsOtherLanguages)
            LookForOtherLanguage();
    }

    /// <summary>Running another language's bytes would find false cuts, queries and uploads, and commands that never end.</summary>
    private void LookForOtherLanguage()
    {
        if (OtherLanguage.Of(open.Run[..Math.Min(TellingBytes, open.Run.Length)], job.Start) is null)
            return;
        isInOtherLanguage = true;
        isCut = false;
        job.Note(Effect.Print, Printer.NonVolatile);
        Restore(OpenStart with { Prelude = [], SkipBytes = 0 });
    }

    private bool TakeUnread()
    {
        if (open.Run.Length >= Limits.JobBytes)
            Seal(PartAtCursor(), JobEnd.Size);
        else
            open.Advance(Math.Min(NotRun.Length, Limits.JobBytes - open.Run.Length));
        Activity++;
        return true;
    }

    /// <summary>The rest of an oversize command is still to be skipped; the rest of any other run is framed anew.</summary>
    private static Command Shortened(Command run, int length)
    {
        var missing = run.Kind.IsOversize ? run.Missing + run.Length - length : 0;
        return run with { Length = length, Missing = missing };
    }

    /// <summary>Decides which job a command after a cut belongs to. <paramref name="before"/> begins at that command.</summary>
    private void FollowCut(Command command, Effect effects, Part before)
    {
        // A few characters right after the cut begin a receipt only if more comes of them.
        var mayBeStray = command.Kind.IsText && (next is null || strayBytes > 0) && strayBytes + command.Length <= Limits.StrayBytes;
        var beginsJob = Effect.Print | Effect.Upload | (strayBytes > 0 ? Effect.Feed | Effect.Cut : Effect.None);
        if (mayBeStray)
        {
            next ??= before;
            strayBytes += command.Length;
        }
        else if ((effects & beginsJob) != 0)
            Seal(next ?? before, JobEnd.Cut);
        else if ((effects & Effect.Cut) != 0)
            next = null;
        else if ((effects & (Effect.Setting | Effect.Handshake)) != 0)
            next ??= before;
    }

    private Part PartAtCursor() => new(RunPosition, carried.StartOf(Printer));

    private void Seal(Part following, JobEnd reason, bool truncated = false, bool cutShort = false)
    {
        var sealedJob = new SplitJob(open.CopyUpTo(following.Position), OpenStart, reason, truncated || cutShort, following.Position);
        var isAllRun = reason != JobEnd.Cut && following.Position == RunPosition;
        var other = isAllRun && FollowsOtherLanguages ? OtherLanguage.Of(sealedJob.Bytes, sealedJob.Start) : null;
        if (other is not null || (isAllRun && language.DetectForeign(sealedJob.Bytes) is not null))
        {
            // What another language happened to set must not spoil the next receipt.
            Restore(sealedJob.Start with { Prelude = [], SkipBytes = 0 });
            following = PartAtCursor();
        }

        Begin(following);
        if (other is not null)
            OtherLanguageJobs.In(sealedJob with { Truncated = cutShort }, other.Start).ForEach(finished);
        else if (sealedJob.Bytes.Length > 0)
            finished(sealedJob);
    }

    private void Begin(Part part)
    {
        job = part;
        next = null;
        isCut = false;
        hasFalseCuts = false;
        isInOtherLanguage = false;
        strayBytes = 0;
        open.DropUpTo(part.Position);
        Printer.BeginJob();
    }

    private void Restore(JobStart start)
    {
        var before = Printer;
        Printer = start.Interpreter();
        Printer.Host = before.Host;
        Printer.DotsFed = before.DotsFed;
    }

    /// <summary>A stretch of the stream that is, or may become, a job.</summary>
    private sealed class Part(long position, JobStart start)
    {
        public long Position => position;

        public JobStart Start => start;

        public Effect Effects { get; private set; }

        /// <summary>The printer's lasting memory when this part first used it. Other tills may change it at any time.</summary>
        public Store? NonVolatile { get; private set; }

        public void Note(Effect effects, Store before)
        {
            Effects |= effects;
            if ((effects & Effect.UsesNonVolatile) != 0)
                NonVolatile ??= before;
        }
    }
}
