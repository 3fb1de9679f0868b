namespace VirtualPrinter.Capture;

/// <summary>The waits and sizes of capture. docs/limits.md lists them for users.</summary>
internal static class Timing
{
    /// <summary>How long a job stays open after its cut, for a drawer pulse or a query that belongs to it.</summary>
    public static readonly TimeSpan AfterCut = TimeSpan.FromMilliseconds(300);

    public static readonly TimeSpan RestOfCommand = TimeSpan.FromSeconds(30);

    /// <summary>How long received bytes may stay in memory alone. It leaves time for the commit within a second.</summary>
    public static readonly TimeSpan BeforeSpooling = TimeSpan.FromMilliseconds(400);

    /// <summary>How long one connection may take to finish its job while others wait for memory. It outlasts half a command.</summary>
    public static readonly TimeSpan Turn = TimeSpan.FromSeconds(60);

    /// <summary>How long a closing connection waits for its till to take the last replies.</summary>
    public static readonly TimeSpan LastReplies = TimeSpan.FromSeconds(5);

    /// <summary>How long a host must say nothing to be taken as waiting for a greeting.</summary>
    public static readonly TimeSpan BeforeGreeting = TimeSpan.FromMilliseconds(200);

    /// <summary>How long the status port waits for a request to begin, and then for the rest of one that it has answered.</summary>
    public static readonly TimeSpan StatusRequest = TimeSpan.FromSeconds(5);
    public static readonly TimeSpan RestOfStatusRequest = TimeSpan.FromMilliseconds(500);

    /// <summary>How long a real printer is given to greet, or to tell its status.</summary>
    public static readonly TimeSpan RealStatus = TimeSpan.FromSeconds(2);

    public static readonly TimeSpan LpdSilence = TimeSpan.FromMinutes(2);

    /// <summary>The silence after which a lone NUL in an LPD file of size 0 is taken for its end.</summary>
    public static readonly TimeSpan LpdEmptyFile = TimeSpan.FromMilliseconds(500);
}

internal static class Capacity
{
    public const int Connections = 2000;
    public const int RememberedHosts = 1000;
    public const int RememberedBytes = 32 << 20;

    /// <summary>What a printer holds while it is offline, for all its connections together.</summary>
    public const int HeldBytes = 4 << 20;

    /// <summary>What each connection may add to a full buffer, so that a status poll always gets through.</summary>
    public const int PollBytes = 1024;
    public const int UnreadReplyBytes = 1 << 20;
    public const int WaitingReplies = 65_536;
    public const int UnwrittenBytes = 8 << 20;

    /// <summary>What all connections together may have in open jobs and waiting for the disk before large jobs must wait.</summary>
    public const int BudgetBytes = 32 << 20;

    /// <summary>A job up to this size, such as a receipt sent as a picture, may also use the reserve.</summary>
    public const int SmallJobBytes = 256 << 10;
    public const int SmallJobReserveBytes = 16 << 20;

    /// <summary>A job up to this size, such as a text receipt or a poll, never waits for the budget.</summary>
    public const int TinyJobBytes = 16 << 10;
}
