namespace VirtualPrinter.Star;

/// <summary>What a printer has counted.</summary>
/// <param name="Blocks">The ETB counter.</param>
/// <param name="HasNewBlock">Whether an ETB has run since the last frame was sent.</param>
/// <param name="PrintEnds">The counter of ESC GS ETX.</param>
internal readonly record struct Counts(int Blocks, bool HasNewBlock, byte PrintEnds);

/// <summary>Star's automatic status: the frame that answers ESC ACK SOH, and begins every reply on a network.</summary>
internal static class StatusFrame
{
    /// <summary>The ETB counter wraps here.</summary>
    public const int BlockCounts = 32;

    /// <summary>In the version byte: a length of two bytes follows the frame.</summary>
    public const byte NetworkBit = 0x80;
    public const int VersionAt = 1;

    private const int PrinterAt = 2;
    private const int ErrorsAt = 3;
    private const int PaperAt = 5;
    private const int CounterAt = 7;
    private const int HeaderBit = 0x01;
    private const int FixedBits = 0x91;

    private const int NewBlock = 0x02;
    private const int DrawerOpen = 0x04;
    private const int Offline = 0x08;
    private const int CoverOpen = 0x20;

    private const int MechanicalError = 0x04;
    private const int CutterError = 0x08;
    private const int UnrecoverableError = 0x20;
    private const int HeadHot = 0x40;

    private const int NearEnd = 0x06;
    private const int PaperOut = 0x08;

    public static bool Begins(byte first) => (first & FixedBits) == HeaderBit && LengthOf(first) > PaperAt;

    public static int LengthOf(byte first) => Unpack(first);

    public static bool IsAtStartOf(ReadOnlySpan<byte> reply) =>
        reply is [var first, ..] && Begins(first) && reply.Length >= LengthOf(first);

    public static byte[] Of(StatusHabits model, DeviceState state, Counts counts)
    {
        var frame = new byte[model.FrameBytes];
        frame[^1] = (byte)model.LastByte;
        frame[0] = (byte)(Pack(model.FrameBytes) | HeaderBit);
        frame[VersionAt] = Pack(model.FrameVersion);
        frame[PrinterAt] = (byte)(
            Bit(counts.HasNewBlock, NewBlock)
            | Bit(state.DrawerOpen, DrawerOpen)
            | Bit(state.Offline, Offline)
            | Bit(state.CoverOpen, CoverOpen)
        );
        frame[ErrorsAt] = ErrorBits(state);
        frame[PaperAt] = (byte)(Bit(state.Paper == PaperState.Out, PaperOut) | Bit(SensesNearEnd(model, state), NearEnd));
        frame[CounterAt] = Pack(counts.Blocks);
        return frame;
    }

    public static bool SensesNearEnd(StatusHabits model, DeviceState state) => model.NearEndSensor && state.Paper == PaperState.NearEnd;

    public static int Bit(bool isSet, int bits) => isSet ? bits : 0;

    /// <summary>The oldest models' frames end before the counter.</summary>
    public static int BlocksIn(ReadOnlySpan<byte> frame) => LengthOf(frame[0]) > CounterAt ? Unpack(frame[CounterAt]) : 0;

    public static bool HasNewBlock(ReadOnlySpan<byte> frame) => (frame[PrinterAt] & NewBlock) != 0;

    public static DeviceState StateIn(ReadOnlySpan<byte> frame)
    {
        var state = new DeviceState
        {
            DrawerOpen = (frame[PrinterAt] & DrawerOpen) != 0,
            CoverOpen = (frame[PrinterAt] & CoverOpen) != 0,
            Paper = PaperOf(frame[PaperAt]),
            Error = ErrorOf(frame[ErrorsAt]),
            IsUnavailable = (frame[ErrorsAt] & MechanicalError) != 0,
        };

        // The FEED button is the one cause of being offline that has no bit.
        return state with { Feeding = !state.Offline && (frame[PrinterAt] & Offline) != 0 };
    }

    /// <summary>Numbers leave bits 0, 4 and 7 free.</summary>
    private static byte Pack(int number) => (byte)(((number % 8) << 1) | ((number / 8) << 5));

    private static int Unpack(byte packed) => ((packed >> 1) & 0x07) | ((packed >> 2) & 0x18);

    // Hosts take a frame with a hot head for no failure, and so for their job's success. One that cannot be stored must fail.
    private static byte ErrorBits(DeviceState state) =>
        state.Error switch
        {
            ErrorState.Cutter => CutterError,
            ErrorState.Unrecoverable => UnrecoverableError,
            ErrorState.Overheat when state.IsUnavailable => MechanicalError,
            ErrorState.Overheat => HeadHot,
            _ => 0,
        };

    private static ErrorState ErrorOf(byte errors)
    {
        if ((errors & CutterError) != 0)
            return ErrorState.Cutter;
        if ((errors & UnrecoverableError) != 0)
            return ErrorState.Unrecoverable;
        return (errors & (HeadHot | MechanicalError)) != 0 ? ErrorState.Overheat : ErrorState.None;
    }

    private static PaperState PaperOf(byte paper)
    {
        if ((paper & PaperOut) != 0)
            return PaperState.Out;
        return (paper & NearEnd) != 0 ? PaperState.NearEnd : PaperState.Ok;
    }
}
