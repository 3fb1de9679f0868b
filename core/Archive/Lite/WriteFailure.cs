using System.Diagnostics;
using System.Text;
using LiteDB;

namespace VirtualPrinter.Archive;

/// <summary>A change that no amount of waiting would let the archive store. The changes after it are not held up.</summary>
internal sealed class UnstorableException(Exception cause)
    : ArchiveException($"The archive cannot hold this change: {cause.Message.TrimEnd('.')}.", cause);

/// <summary>Why a commit failed.</summary>
internal sealed record WriteFailure(Exception Cause)
{
    /// <summary>The disk is at fault, or the archive cannot be opened. What was being stored has no part in it.</summary>
    public bool IsOfDisk => Cause is IOException or UnauthorizedAccessException or ArchiveException;

    public bool IsOfMemory => Cause is OutOfMemoryException;

    /// <summary>The change would fail in any archive. Other failures inside LiteDB mean that this one is damaged.</summary>
    public bool IsOfChange => !IsOfDisk && !IsOfMemory && (IsRefusedDocument || !AroseInEngine);

    public string Message =>
        Cause is ArchiveException ? Cause.Message : $"The archive cannot be written: {Cause.Message.TrimEnd('.')}. {Remedy}";

    private string Remedy =>
        Cause switch
        {
            IOException => "Free some disk space or mend the disk; printing resumes by itself.",
            OutOfMemoryException => "Free some memory; printing resumes by itself.",
            _ => "Stop the service and run `vprinter verify`.",
        };

    // LiteDB has no error code for a document that is too large.
    private bool IsRefusedDocument =>
        Cause is EncoderFallbackException or LiteException { ErrorCode: LiteException.INVALID_INDEX_KEY }
        || (Cause is LiteException && Cause.Message.StartsWith("Document size exceed", StringComparison.Ordinal));

    private bool AroseInEngine =>
        new StackTrace(Cause).GetFrames().Any(frame => frame.GetMethod()?.Module == typeof(LiteDatabase).Module);

    /// <returns>Null if the action succeeds.</returns>
    public static WriteFailure? Of(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (Exception e)
        {
            return new(e);
        }
    }
}
