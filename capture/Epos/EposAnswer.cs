using System.Text;
using System.Xml.Linq;

namespace VirtualPrinter.Capture;

/// <summary>What a request came to.</summary>
/// <param name="Code">As Epson's manual spells it; empty for success.</param>
/// <param name="Cause">The same in words, for Traffic.</param>
internal sealed record EposResult(string Code, string Cause)
{
    public static readonly EposResult Success = new("", "");
    public static readonly EposResult Printing = new("Printing", "the job is not on disk yet");
    public static readonly EposResult JobNotFound = new("JobNotFound", "no job with that id is remembered from this address");
    public static readonly EposResult Timeout = new("EX_TIMEOUT", "the printer was not free within the request's timeout");
    public static readonly EposResult TooSlow = new("EX_TIMEOUT", "the request did not arrive whole in time");
    public static readonly EposResult ForcedOnline = new("PrintSystemError", "force is only for a printer that is offline");
    public static readonly EposResult RealPrinterDown = new("EX_BADPORT", "the real printer is down or stalled");
    public static readonly EposResult NotForwarded = new("EX_BADPORT", "the job is stored, but not known to have reached the real printer");
    public static readonly EposResult TooLarge = new("RequestEntityTooLarge", $"the request is over {EposLimits.BodyBytes >> 20} MiB");

    public bool IsSuccess => Code.Length == 0;

    public EposResult AtRealPrinter() => this with { Cause = $"at the real printer, {Cause}" };

    public static EposResult SchemaError(string cause) => new("SchemaError", cause);

    public static EposResult DeviceNotFound(string printer) => new("DeviceNotFound", $"devid is neither local_printer nor {printer}");

    /// <summary>Status bits have a self-recovering error for this too.</summary>
    public static EposResult CannotStore(string fault) => new("EPTR_AUTOMATICAL", $"jobs cannot be stored. {fault}");

    /// <returns>Null if no sensor stops printing. A held FEED button only delays it.</returns>
    public static EposResult? OfSensors(DeviceState state) =>
        state switch
        {
            { Error: ErrorState.Unrecoverable } => new("EPTR_UNRECOVERABLE", "there is an unrecoverable error"),
            { Error: ErrorState.Cutter } => new("EPTR_CUTTER", "there is a cutter error"),
            { Error: ErrorState.Overheat } => new("EPTR_AUTOMATICAL", "there is a self-recovering error"),
            { CoverOpen: true } => new("EPTR_COVER_OPEN", "the cover is open"),
            { StoppedByPaper: true } => new("EPTR_REC_EMPTY", "the paper is out"),
            _ => null,
        };
}

/// <summary>The reply to one request.</summary>
/// <param name="Result">What it came to.</param>
/// <param name="State">The printer afterwards.</param>
/// <param name="JobId">The request's printjobid, if it had one.</param>
internal sealed record EposAnswer(EposResult Result, DeviceState State, string? JobId)
{
    private static readonly XNamespace Soap = "http://schemas.xmlsoap.org/soap/envelope/";
    private static readonly XNamespace Epos = "http://www.epson-pos.com/schemas/2011/03/epos-print";

    /// <summary>The four bytes of automatic status, lowest first, and a bit for success.</summary>
    [Flags]
    private enum Bit
    {
        Printed = 0x02,
        DrawerClosed = 0x04,
        Offline = 0x08,
        CoverOpen = 0x20,
        Feeding = 0x40,
        CutterError = 0x800,
        UnrecoverableError = 0x2000,
        SelfRecoveringError = 0x4000,
        PaperNearEnd = 0x3_0000,
        PaperOut = 0xC_0000,
        Always = 0x0F00_0010,
    }

    public int Status =>
        (int)(
            Bit.Always
            | If(Result.IsSuccess, Bit.Printed)
            | If(!State.DrawerOpen, Bit.DrawerClosed)
            | If(State.Offline, Bit.Offline)
            | If(State.CoverOpen, Bit.CoverOpen)
            | If(State.Feeding, Bit.Feeding)
            | If(State.Error == ErrorState.Cutter, Bit.CutterError)
            | If(State.Error == ErrorState.Unrecoverable, Bit.UnrecoverableError)
            | If(State.Error == ErrorState.Overheat, Bit.SelfRecoveringError)
            | If(State.Paper != PaperState.Ok, Bit.PaperNearEnd)
            | If(State.Paper == PaperState.Out, Bit.PaperOut)
        );

    public string InWords => Result.IsSuccess ? $"Success: {State}" : $"{Result.Code}: {Result.Cause}";

    /// <summary>Epson's SDK finds "response" and "printjobid" only if they have no prefix.</summary>
    public byte[] ToXml()
    {
        var response = new XElement(
            Epos + "response",
            new XAttribute("success", Result.IsSuccess),
            new XAttribute("code", Result.Code),
            new XAttribute("status", Status),
            new XAttribute("battery", 0)
        );
        var envelope = new XElement(Soap + "Envelope", new XAttribute(XNamespace.Xmlns + "s", Soap));
        if (JobId is not null)
            envelope.Add(new XElement(Soap + "Header", new XElement(Epos + "parameter", new XElement(Epos + "printjobid", JobId))));
        envelope.Add(new XElement(Soap + "Body", response));
        return Encoding.UTF8.GetBytes("""<?xml version="1.0" encoding="utf-8"?>""" + envelope.ToString(SaveOptions.DisableFormatting));
    }

    private static Bit If(bool isSet, Bit bit) => isSet ? bit : 0;
}
