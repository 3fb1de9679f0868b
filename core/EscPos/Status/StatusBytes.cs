using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>The bytes that stand for a state. Pin 3 of the drawer connector is high while the drawer is closed.</summary>
internal static class StatusBytes
{
    /// <summary>The reply to DLE EOT 1 to 4.</summary>
    public static byte RealTime(int n, DeviceState s) =>
        (byte)(
            0x12
            | n switch
            {
                1 => Bits(!s.DrawerOpen, 0x04) | Bits(s.Offline, 0x08),
                2 => Bits(s.CoverOpen, 0x04)
                    | Bits(s.Feeding, 0x08)
                    | Bits(s.StoppedByPaper, 0x20)
                    | Bits(s.Error != ErrorState.None, 0x40),
                3 => ErrorBits(s),
                _ => Bits(s.Paper != PaperState.Ok, 0x0C) | Bits(s.Paper == PaperState.Out, 0x60),
            }
        );

    public static bool IsRealTime(byte reply) => (reply & 0x93) == 0x12;

    public static bool BeginsAutomatic(byte reply) => (reply & 0x93) == 0x10;

    public static byte[] Automatic(DeviceState s) =>
        [
            (byte)(0x10 | Bits(!s.DrawerOpen, 0x04) | Bits(s.Offline, 0x08) | Bits(s.CoverOpen, 0x20) | Bits(s.Feeding, 0x40)),
            (byte)ErrorBits(s),
            Paper(s),
            0x0F,
        ];

    public static byte[] Extended(DeviceState s) => [0x39, (byte)(0x51 | Bits(s.Offline, 0x04)), 0x40, 0x00];

    /// <summary>Whether a change is among those that GS a n asked to hear of.</summary>
    public static bool Triggers(int n, DeviceState before, DeviceState after) =>
        (
            n
            & (
                Bits(before.DrawerOpen != after.DrawerOpen, 0x01)
                | Bits((before.Offline, before.CoverOpen, before.Feeding) != (after.Offline, after.CoverOpen, after.Feeding), 0x02)
                | Bits(before.Error != after.Error, 0x04)
                | Bits(before.Paper != after.Paper, 0x08)
                | Bits(before.Feeding != after.Feeding, 0x40)
            )
        ) != 0;

    public static byte Paper(DeviceState s) => (byte)(Bits(s.Paper != PaperState.Ok, 0x03) | Bits(s.Paper == PaperState.Out, 0x0C));

    public static byte Drawer(DeviceState s) => (byte)Bits(!s.DrawerOpen, 0x01);

    /// <summary>A reply of several bytes: <c>37</c>, an identifier, text, NUL.</summary>
    public static byte[] Block(byte identifier, string text = "") => [0x37, identifier, .. Encoding.Latin1.GetBytes(text), 0];

    private static int ErrorBits(DeviceState s) =>
        s.Error switch
        {
            ErrorState.Cutter => 0x08,
            ErrorState.Unrecoverable => 0x20,
            ErrorState.Overheat => 0x40,
            _ => 0,
        };

    private static int Bits(bool set, int bits) => set ? bits : 0;
}
