namespace VirtualPrinter.Printing;

/// <summary>What a real-time command asks of the printer's buffer.</summary>
internal enum BufferAction
{
    None,

    /// <summary>Clear a cutter error, and print on.</summary>
    Recover,

    /// <summary>If there is a cutter error, clear it and the buffer.</summary>
    RecoverAndClear,

    /// <summary>Empty the buffer, and clear a cutter error if there is one.</summary>
    Clear,
}

/// <summary>A command that acts as soon as its last byte arrives.</summary>
internal abstract record RealTimeRequest(BufferAction Action)
{
    /// <summary>Whether it has overtaken commands that wait in the buffer. Set only for an <see cref="AskAtOnce"/>.</summary>
    public bool Overtakes { get; init; }
}

/// <summary>What a queued command does to the printer's counts. It happens after the connection's steps before it.</summary>
/// <param name="Take">Does it, and gives the reply.</param>
/// <param name="Expected">The reply if nothing else changes meanwhile; null if there will be none.</param>
/// <param name="Confirms">Whether it happens only when all before it is on disk.</param>
internal sealed record CountStep(Func<DeviceState, Reply?> Take, Reply? Expected, bool Confirms)
{
    /// <summary>Whether the printer's other connections may hear of it, by <see cref="IResponder.NoticeOfCount"/>.</summary>
    public bool IsNews { get; init; }
}

/// <summary>One connection's side of a language that runs ahead of the interpreter, and what the till has asked to be told.</summary>
internal interface IResponder
{
    /// <summary>Whether the till has asked to be told of changes.</summary>
    bool SendsUnasked { get; }

    /// <summary>Reads up to the end of the next real-time command, or all of the input, and returns how far.</summary>
    /// <param name="input">The next bytes of the stream.</param>
    /// <param name="request">The command that they complete, if the model has it.</param>
    int Scan(ReadOnlySpan<byte> input, out RealTimeRequest? request);

    /// <summary>Carries out a real-time command, apart from its <see cref="BufferAction"/>, and returns its reply if it has one.</summary>
    Reply? Answer(RealTimeRequest request, DeviceState state, PrintSettings settings);

    /// <summary>Carries out a queued command's request, and returns its reply if it has one.</summary>
    Reply? Handle(HostRequest request);

    /// <summary>What the till hears, unasked, of a change of state.</summary>
    IEnumerable<Reply> Notices(DeviceState before, DeviceState after);

    /// <summary>The step that a queued command's request stands for; null if it is one for <see cref="Handle"/>.</summary>
    /// <param name="request">The request.</param>
    /// <param name="state">The sensors now.</param>
    /// <param name="isFirstInLine">Whether all the steps that were planned before it are over.</param>
    CountStep? Plan(HostRequest request, DeviceState state, bool isFirstInLine) => null;

    /// <summary>What the till hears, unasked, when another connection's work has been counted.</summary>
    Reply? NoticeOfCount(DeviceState state) => null;
}
