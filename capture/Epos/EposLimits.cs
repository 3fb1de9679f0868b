namespace VirtualPrinter.Capture;

/// <summary>The bounds of the ePOS-Print port. docs/limits.md lists them for users.</summary>
internal static class EposLimits
{
    public const int Connections = 200;
    public const int RememberedJobIds = 1000;
    public const int JobIdCharacters = 255;
    public const int ShortestTimeoutMilliseconds = 1000;
    public const int LongestTimeoutMilliseconds = 300_000;

    /// <summary>Holds a third of a metre of receipt sent as a picture.</summary>
    public const int UsualBodyBytes = 256 << 10;

    /// <summary>For a request's headers, and for a TLS handshake.</summary>
    public static readonly TimeSpan HeaderTime = TimeSpan.FromSeconds(10);
    public static readonly TimeSpan BodyTime = TimeSpan.FromSeconds(30);
    public static readonly TimeSpan IdleTime = TimeSpan.FromSeconds(30);

    /// <summary>For a request that names no timeout. Odoo names none, and gives up after 15 seconds.</summary>
    public static readonly TimeSpan UsualTimeout = TimeSpan.FromSeconds(10);

    public static int BodyBytes => BuiltIn.Epos.LargestBytes;
}
