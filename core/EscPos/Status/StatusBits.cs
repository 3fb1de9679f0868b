namespace VirtualPrinter.EscPos;

/// <summary>The n of DLE EOT n.</summary>
internal enum StatusQuery
{
    Printer = 1,
    OfflineCause = 2,
    ErrorCause = 3,
    Paper = 4,
}

/// <summary>The bits of status replies, by the byte that they stand in.</summary>
internal static class StatusBits
{
    /// <summary>The bits that never vary, by which a host tells replies apart.</summary>
    public static class Fixed
    {
        public const int Mask = 0x93;
        public const int RealTime = 0x12;
        public const int Automatic = 0x10;

        /// <summary>Clear in every byte of automatic status but the first.</summary>
        public const int ClearInLaterBytes = 0x90;
    }

    /// <summary>DLE EOT 1, and the first byte of automatic status, which alone has the cover and the button.</summary>
    public static class Printer
    {
        /// <summary>Pin 3 of the drawer connector is high while the drawer is closed.</summary>
        public const int DrawerClosed = 0x04;
        public const int Offline = 0x08;
        public const int CoverOpen = 0x20;
        public const int Feeding = 0x40;
    }

    /// <summary>DLE EOT 2.</summary>
    public static class OfflineCause
    {
        public const int CoverOpen = 0x04;
        public const int Feeding = 0x08;
        public const int Paper = 0x20;
        public const int Error = 0x40;
    }

    /// <summary>DLE EOT 3, and the second byte of automatic status.</summary>
    public static class ErrorCause
    {
        public const int Recoverable = 0x04;
        public const int Cutter = 0x08;
        public const int Unrecoverable = 0x20;
        public const int SelfRecovering = 0x40;
    }

    /// <summary>DLE EOT 4.</summary>
    public static class Roll
    {
        public const int NearEnd = 0x0C;
        public const int Out = 0x60;
    }

    /// <summary>GS r 1, ESC v, the third byte of automatic status, and the parameter of ESC c 3 and ESC c 4.</summary>
    public static class PaperSensor
    {
        public const int NearEnd = 0x03;
        public const int Out = 0x0C;
    }
}

/// <summary>The first byte of a reply that ends with NUL.</summary>
internal static class BlockHeader
{
    public const byte Ink = 0x35;

    /// <summary>A <see cref="BlockId"/> follows.</summary>
    public const byte Identified = 0x37;
    public const byte ExtendedStatus = 0x39;
    public const byte Power = 0x3B;
    public const byte Information = 0x3D;
    public const byte Text = 0x5F;

    public static bool Includes(byte first) => first is Ink or Identified or ExtendedStatus or Power or Information or Text;
}

/// <summary>The second byte of the blocks that tell of the printer's progress and state.</summary>
internal static class BlockId
{
    public const byte Done = 0x22;
    public const byte Offline = 0x23;
    public const byte BuffersCleared = 0x25;
    public const byte BuzzerDone = 0x54;
    public const byte Handshake = 0x5C;
}
