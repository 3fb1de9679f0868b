using System.Text.Json.Serialization;

namespace VirtualPrinter.Printing;

/// <summary>Whether a printer speaks first on a network connection.</summary>
internal enum Greeting
{
    [JsonStringEnumMemberName("never")]
    Never,

    /// <summary>Only to a host that waits for it. One that speaks first would take it for the answer to something else.</summary>
    [JsonStringEnumMemberName("toSilentHosts")]
    ToSilentHosts,

    [JsonStringEnumMemberName("always")]
    Always,
}

/// <summary>A profile's "status": how a model that reports in frames does so.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record StatusHabits
{
    public const int FewestFrameBytes = 8;
    public const int MostFrameBytes = 15;

    public required int FrameBytes { get; init; }
    public required int FrameVersion { get; init; }

    /// <summary>What the frame always holds in its last byte, where that is none of the usual ones.</summary>
    public required int LastByte { get; init; }
    public required bool NearEndSensor { get; init; }
    public required Greeting Greeting { get; init; }

    /// <summary>How many times the status port sends its answer.</summary>
    public required int PortFrames { get; init; }

    /// <summary>The answer to the model query.</summary>
    public required string Model { get; init; }
}
