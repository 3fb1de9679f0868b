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
    /// <summary>A buffer up to this size is worth keeping for the next job.</summary>
    private const int KeptBytes = 16 << 10;

    /// <summary>How far into a job its language is looked for while it arrives.</summary>
    private const int TellingBytes = 256;

    private readonly Action<SplitJob> finished;
    private readonly ILanguage language;
    private byte[] buffer = [];

    // In the buffer, the open job begins at first, has run up to done, and has arrived up to end.
    private int first;
    private int done;
    private int end;
    private long streamOrigin;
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

    /// <summary>The last state that was whole in itself, and the bytes run since; null once they are too many.</summary>
    private (PrintSettings Settings, Store Memory) rest;
    private List<byte>? sinceRest = [];

    public JobSplitter(JobStart start, IPrinterHost? host, Action<SplitJob> finished)
    {
        this.finished = finished;
        language = start.Profile.Language;
        Printer = start.Interpreter();
        Printer.Run(start.Prelude);
        Printer.Host = host;
        rest = (start.Settings, start.Memory);
        sinceRest.AddRange(start.Prelude);
        job = new(0, start);
    }

    public Interpreter Printer { get; private set; }

    /// <summary>Whether a job in another built-in language is split by that language's rules.</summary>
    public bool FollowsOtherLanguages { get; init; } = true;

    /// <summary>Rises whenever print data is taken in. Status polls leave it alone.</summary>
    public long Activity { get; private set; }

    /// <summary>The bytes that are in no finished job yet, whether run or not.</summary>
    public ReadOnlySpan<byte> Open => buffer.AsSpan(first, end - first);

    public ReadOnlySpan<byte> NotRun => buffer.AsSpan(done, end - done);

    /// <summary>How many of the connection's bytes lie before <see cref="Open"/>.</summary>
    public long OpenPosition => streamOrigin + first;

    public long RunPosition => streamOrigin + done;

    public JobStart OpenStart => job.Start with { NonVolatile = job.NonVolatile ?? Printer.NonVolatile };

    /// <summary>A start that takes up the line which waits for a feed; null if none does, or if it is too long to keep.</summary>
    public JobStart? UnfinishedLine =>
        Printer is { HasPendingLine: true, MacroBeingDefined: null, Settings.HexDump: false }
        && sinceRest is { Count: <= Limits.CarriedLineBytes }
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
            return done > first ? Waiting.Content : Waiting.Nothing;
        }
    }

    // Half a status query is no loss.
    public bool IsMidCommand => Printer.SkipBytes > 0 || !(NotRun.IsEmpty || language.IsPartOfPoll(NotRun));

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (end + bytes.Length > buffer.Length)
        {
            var needed = Open.Length + bytes.Length;
            MoveTo(needed * 2 <= buffer.Length ? buffer : GC.AllocateUninitializedArray<byte>(Grown(needed)));
        }

        bytes.CopyTo(buffer.AsSpan(end));
        end += bytes.Length;
    }

    /// <summary>Runs the next command if it is whole and <paramref name="mayRun"/> allows it.</summary>
    public bool Step(Func<CommandKind, bool>? mayRun = null)
    {
        if (isInOtherLanguage)
            return done < end && mayRun?.Invoke(OtherLanguageJobs.Unread) != false && TakeUnread();
        if (done == end || !Printer.TryFrame(NotRun, atEnd: false, out var command) || mayRun?.Invoke(command.Kind) == false)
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
                Seal(done < end && next is not null ? next : PartAtCursor(), JobEnd.Cut);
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
        if (truncated && isCut && end - done > Limits.StrayBytes)
            Seal(next ?? PartAtCursor(), JobEnd.Cut);
        if (truncated && end - first > Limits.JobBytes)
            Seal(PartAtCursor(), JobEnd.Size);
        var hasContent = HasContent;
        done = end;
        if (Printer.SkipBytes > 0)
            Restore(Printer.Snapshot() with { SkipBytes = 0 });
        if (hasContent)
            Seal(PartAtCursor(), isCut ? JobEnd.Cut : reason, truncated, cutShort);
        else
            Begin(PartAtCursor());
    }

    /// <summary>Passes over the bytes that have not run. They stay with the open job, if there is one.</summary>
    public void SkipNotRun() => done = end;

    /// <summary>Ends the open job and goes on from another state, as after a power cycle.</summary>
    public void Restart(JobStart start, JobEnd reason)
    {
        End(reason);
        Restore(start);
        Begin(PartAtCursor());
    }

    /// <summary>Half as much again, but no more than a whole job unless the bytes are more already.</summary>
    private int Grown(int needed)
    {
        var grown = Math.Max(needed, Open.Length + (Open.Length / 2));
        return needed <= Limits.JobBytes ? Math.Min(grown, Limits.JobBytes) : grown;
    }

    /// <summary>Puts the open bytes at the start of a buffer, which may be the present one.</summary>
    private void MoveTo(byte[] target)
    {
        Open.CopyTo(target);
        buffer = target;
        streamOrigin += first;
        done -= first;
        end -= first;
        first = 0;
    }

    private void Take(Command command)
    {
        var limit = !HasRunContent && (command.Kind.Effect & Effect.Content) == 0 ? Limits.PreambleBytes : Limits.JobBytes;
        var room = limit - (done - first);
        if (command.Kind.IsRun && command.Length > room && room > 0)
            command = Shortened(command, room);
        else if (command.Length > room && done > first && (room <= 0 || limit == Limits.JobBytes))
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
        if (Printer.IsAtRest)
            rest = (Printer.Settings, Printer.Memory);
        var holdsEarlierLine = Printer.HasPendingLine && job.Start.Prelude.Length > 0;
        var effects = Printer.Execute(command, bytes, done - first);

        // The job that feeds a line is the one that prints it, though the job before sent it.
        if (holdsEarlierLine && (effects & Effect.Feed) != 0)
            effects |= Effect.Print;
        KeepSinceRest(bytes);
        if (before is not null)
            FollowCut(command, effects, before);

        done += command.Length;
        job.Note(effects, nonVolatile);
        next?.Note(effects, nonVolatile);
        if ((effects & (Effect.Content | Effect.Setting)) != 0)
            Activity++;

        // A cut before anything is printed only trims the paper, and another language's bytes only look like cuts.
        if ((effects & Effect.Cut) != 0 && (job.Effects & Effect.Print) != 0 && !isCut && !hasFalseCuts)
        {
            hasFalseCuts = language.DetectForeign(buffer.AsSpan(first, done - first)) is not null;
            isCut = !hasFalseCuts;
        }

        if (done - first - command.Length < TellingBytes && next is null && FollowsOtherLanguages)
            LookForOtherLanguage();
    }

    /// <summary>Running another language's bytes would find false cuts, queries and uploads, and commands that never end.</summary>
    private void LookForOtherLanguage()
    {
        if (OtherLanguage.Of(buffer.AsSpan(first, Math.Min(TellingBytes, done - first)), job.Start) is null)
            return;
        isInOtherLanguage = true;
        isCut = false;
        job.Note(Effect.Print, Printer.NonVolatile);
        Restore(OpenStart with { Prelude = [], SkipBytes = 0 });
    }

    private bool TakeUnread()
    {
        if (done - first >= Limits.JobBytes)
            Seal(PartAtCursor(), JobEnd.Size);
        else
            done = Math.Min(end, first + Limits.JobBytes);
        Activity++;
        return true;
    }

    /// <summary>The rest of an oversize command is still to be skipped; the rest of any other run is framed anew.</summary>
    private static Command Shortened(Command run, int length)
    {
        var missing = run.Kind.IsOversize ? run.Missing + run.Length - length : 0;
        return run with { Length = length, Missing = missing };
    }

    private void KeepSinceRest(ReadOnlySpan<byte> bytes)
    {
        if (Printer.IsAtRest && sinceRest is { Capacity: <= KeptBytes })
            sinceRest.Clear();
        else if (Printer.IsAtRest)
            sinceRest = [];
        else if (sinceRest is not null && sinceRest.Count + bytes.Length <= Limits.PreludeBytes)
            sinceRest.AddRange(bytes);
        else
            sinceRest = null;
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

    private Part PartAtCursor()
    {
        var start = Printer.Snapshot();
        if (!Printer.IsAtRest && sinceRest is not null)
            start = start with { Settings = rest.Settings, Memory = rest.Memory, Prelude = [.. sinceRest] };
        return new(RunPosition, start);
    }

    private void Seal(Part following, JobEnd reason, bool truncated = false, bool cutShort = false)
    {
        var sealedJob = new SplitJob(
            buffer[first..(int)(following.Position - streamOrigin)],
            OpenStart,
            reason,
            truncated || cutShort,
            following.Position
        );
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
        first = (int)(part.Position - streamOrigin);
        Printer.BeginJob();

        // A few bytes of the next job must not keep the last one's buffer alive.
        if (buffer.Length > KeptBytes && Open.Length < buffer.Length / 4)
            MoveTo(new byte[Open.Length]);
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
