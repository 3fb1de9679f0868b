using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>The bytes that stand for a state.</summary>
internal static class StatusBytes
{
    public const int AutomaticLength = 4;

    /// <summary>The last byte of automatic status is reserved. This is what real printers send.</summary>
    private const byte Reserved = 0x0F;

    /// <summary>A status byte within a block, with nothing to report.</summary>
    private const byte NoFlags = 0x40;

    public static byte RealTime(StatusQuery query, DeviceState state)
    {
        var bits = query switch
        {
            StatusQuery.Printer => PrinterBits(state),
            StatusQuery.OfflineCause => OfflineBits(state),
            StatusQuery.ErrorCause => ErrorBits(state),
            _ => PaperBits(state, StatusBits.Roll.NearEnd, StatusBits.Roll.Out),
        };
        return (byte)(StatusBits.Fixed.RealTime | bits);
    }

    public static bool IsRealTime(byte reply) => (reply & StatusBits.Fixed.Mask) == StatusBits.Fixed.RealTime;

    public static bool BeginsAutomatic(byte reply) => (reply & StatusBits.Fixed.Mask) == StatusBits.Fixed.Automatic;

    public static bool MayContinueAutomatic(byte reply) => (reply & StatusBits.Fixed.ClearInLaterBytes) == 0;

    public static byte[] Automatic(DeviceState state)
    {
        var panel = Bits(state.CoverOpen, StatusBits.Printer.CoverOpen) | Bits(state.Feeding, StatusBits.Printer.Feeding);
        return [(byte)(StatusBits.Fixed.Automatic | PrinterBits(state) | panel), (byte)ErrorBits(state), Paper(state), Reserved];
    }

    public static byte[] Extended(DeviceState state)
    {
        const int Always = 0x41;
        const int Offline = 0x04;
        const int RunsNothingOffline = 0x10;
        return [BlockHeader.ExtendedStatus, (byte)(Always | RunsNothingOffline | Bits(state.Offline, Offline)), NoFlags, ControlCodes.Nul];
    }

    public static byte[] InkWithoutFault() => [BlockHeader.Ink, NoFlags, NoFlags, ControlCodes.Nul];

    public static byte[] ReadyForPowerOff() => [BlockHeader.Power, (byte)'0', ControlCodes.Nul];

    /// <summary>What has changed, in the terms of GS a.</summary>
    public static StatusChanges Changes(DeviceState before, DeviceState after)
    {
        var changes = StatusChanges.None;
        if (before.DrawerOpen != after.DrawerOpen)
            changes |= StatusChanges.Drawer;
        if (before.Offline != after.Offline || before.CoverOpen != after.CoverOpen || before.StoppedByPaper != after.StoppedByPaper)
            changes |= StatusChanges.Online;
        if (before.Error != after.Error)
            changes |= StatusChanges.Error;
        if (before.Paper != after.Paper)
            changes |= StatusChanges.Paper;
        if (before.Feeding != after.Feeding)
            changes |= StatusChanges.Online | StatusChanges.Button;
        return changes;
    }

    public static byte Paper(DeviceState state) => (byte)PaperBits(state, StatusBits.PaperSensor.NearEnd, StatusBits.PaperSensor.Out);

    /// <summary>The paper sensor alone. Saying "no paper" is also the only way to stop a till whose jobs would be lost.</summary>
    public static byte SimplePaper(DeviceState state)
    {
        const int NoPaper = 0x04;
        return (byte)Bits(state.Paper == PaperState.Out || state.IsUnavailable, NoPaper);
    }

    public static byte Drawer(DeviceState state)
    {
        const int Closed = 0x01;
        return (byte)Bits(!state.DrawerOpen, Closed);
    }

    /// <summary>A reply of several bytes: a header, an identifier, text, NUL.</summary>
    public static byte[] Block(byte identifier, string text = "") =>
        [BlockHeader.Identified, identifier, .. Encoding.Latin1.GetBytes(text), ControlCodes.Nul];

    public static byte[] Text(string text) => [BlockHeader.Text, .. Encoding.Latin1.GetBytes(text), ControlCodes.Nul];

    private static int PrinterBits(DeviceState state) =>
        Bits(!state.DrawerOpen, StatusBits.Printer.DrawerClosed) | Bits(state.Offline, StatusBits.Printer.Offline);

    private static int OfflineBits(DeviceState state) =>
        Bits(state.CoverOpen, StatusBits.OfflineCause.CoverOpen)
        | Bits(state.Feeding, StatusBits.OfflineCause.Feeding)
        | Bits(state.StoppedByPaper, StatusBits.OfflineCause.Paper)
        | Bits(state.Error != ErrorState.None, StatusBits.OfflineCause.Error);

    private static int ErrorBits(DeviceState state) =>
        state.Error switch
        {
            ErrorState.Cutter => StatusBits.ErrorCause.Cutter,
            ErrorState.Unrecoverable => StatusBits.ErrorCause.Unrecoverable,
            ErrorState.Overheat => StatusBits.ErrorCause.SelfRecovering,
            _ => 0,
        };

    private static int PaperBits(DeviceState state, int nearEndBits, int outBits) =>
        Bits(state.Paper != PaperState.Ok, nearEndBits) | Bits(state.Paper == PaperState.Out, outBits);

    private static int Bits(bool set, int bits) => set ? bits : 0;
}
