namespace VirtualPrinter.EscPos;

/// <summary>Says what a reply means, by its first bytes, as hosts tell replies apart.</summary>
internal static class ReplyListing
{
    /// <summary>A reply to DLE EOT does not say which n it answers. Under one n or another, these bits mean trouble.</summary>
    private const int StopBits = StatusBits.Printer.Offline | StatusBits.OfflineCause.Paper | StatusBits.OfflineCause.Error;

    public static string Meaning(byte[] reply) =>
        reply switch
        {
            [ControlCodes.Xon] => "XON: ready",
            [ControlCodes.Xoff] => "XOFF: busy",
            [var status] when StatusBytes.IsRealTime(status) => $"real-time status, {OfRealTime(status)}",
            [var status] => $"status or ID byte {status}",
            [var first, var errors, var paper, _] when StatusBytes.BeginsAutomatic(first) =>
                $"automatic status: {StateOf(first, errors, paper)}",
            [BlockHeader.Text, .. var text, ControlCodes.Nul] => $"text \"{Printable(text)}\"",
            [BlockHeader.Identified, BlockId.Done, .. var id, ControlCodes.Nul] => $"done up to {Printable(id)}",
            [_, _, .. var text, ControlCodes.Nul] => $"block \"{Printable(text)}\"",
            _ => "incomplete",
        };

    public static StatusNews News(byte[] reply, StatusQuery? asked) =>
        (reply, asked) switch
        {
            ([var first, var errors, var paper, _], _) when StatusBytes.BeginsAutomatic(first) =>
                StatusNews.Of(Trouble.All, StateOf(first, errors, paper)).Then(NewsOfPrinter(first)),
            ([var status], StatusQuery.Printer) => NewsOfPrinter(status),
            ([var status], StatusQuery.OfflineCause) => NewsOfCause(status),
            ([var status], StatusQuery.ErrorCause) => StatusNews.Of(Trouble.Errors, new() { Error = ErrorOf(status) }),
            ([var status], StatusQuery.Paper) => NewsOfRoll(status),
            _ => default,
        };

    private static StatusNews NewsOfPrinter(byte status) =>
        HasAny(status, StatusBits.Printer.Offline) ? new(Trouble.Offline, Trouble.Offline) : new(Trouble.Stops, Trouble.None);

    private static StatusNews NewsOfCause(byte status)
    {
        var hasError = HasAny(status, StatusBits.OfflineCause.Error);
        var present =
            StatusNews.If(HasAny(status, StatusBits.OfflineCause.CoverOpen), Trouble.CoverOpen)
            | StatusNews.If(HasAny(status, StatusBits.OfflineCause.Paper), Trouble.PaperOut)
            | StatusNews.If(hasError || HasAny(status, StatusBits.OfflineCause.Feeding), Trouble.Offline);

        // It does not say which error there is.
        return new(hasError ? Trouble.Stops & ~Trouble.Errors : Trouble.Stops, present);
    }

    private static StatusNews NewsOfRoll(byte status)
    {
        var isOut = HasAny(status, StatusBits.Roll.Out);
        var isNearEnd = HasAny(status, StatusBits.Roll.NearEnd);
        return new(Trouble.Paper, isOut ? Trouble.PaperOut : StatusNews.If(isNearEnd, Trouble.PaperNearEnd));
    }

    private static string OfRealTime(byte status)
    {
        if (HasAny(status, StopBits))
            return "offline, in error or short of paper";

        // The bit for a closed drawer under n = 1 is that for an open cover under n = 2.
        if (HasAny(status, StatusBits.Printer.DrawerClosed))
            return "online if it answers DLE EOT 1; otherwise cover open or in error";
        return "no stop bit set";
    }

    private static DeviceState StateOf(byte first, byte errors, byte paper) =>
        new()
        {
            DrawerOpen = !HasAny(first, StatusBits.Printer.DrawerClosed),
            CoverOpen = HasAny(first, StatusBits.Printer.CoverOpen),
            Feeding = HasAny(first, StatusBits.Printer.Feeding),
            Error = ErrorOf(errors),
            Paper = PaperOf(paper),
            StopsAtNearEnd = HasAny(first, StatusBits.Printer.Offline),
        };

    private static ErrorState ErrorOf(byte errors)
    {
        if (HasAny(errors, StatusBits.ErrorCause.Cutter))
            return ErrorState.Cutter;
        if (HasAny(errors, StatusBits.ErrorCause.Unrecoverable))
            return ErrorState.Unrecoverable;
        if (HasAny(errors, StatusBits.ErrorCause.SelfRecovering | StatusBits.ErrorCause.Recoverable))
            return ErrorState.Overheat;
        return ErrorState.None;
    }

    private static PaperState PaperOf(byte paper)
    {
        if (HasAny(paper, StatusBits.PaperSensor.Out))
            return PaperState.Out;
        return HasAny(paper, StatusBits.PaperSensor.NearEnd) ? PaperState.NearEnd : PaperState.Ok;
    }

    private static bool HasAny(byte status, int bits) => (status & bits) != 0;

    private static string Printable(byte[] text) => string.Concat(text.Select(code => (char)code is >= ' ' and <= '~' ? (char)code : ' '));
}
