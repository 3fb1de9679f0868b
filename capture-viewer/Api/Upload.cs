using System.ComponentModel.DataAnnotations;

namespace VirtualPrinter.Viewer;

/// <summary>The query parameters that say how to read an uploaded stream.</summary>
internal sealed class Upload
{
    [Description("Worked out if absent")]
    [OneOf("hex", "binary", Refusal = "\"format\" must be hex or binary.")]
    public string? Format { get; init; }

    [Description("The form to read it as, in place of format; worked out if absent"), FormWords]
    public string? As { get; init; }

    [Description("Which conversation of a packet capture; the obvious one if absent"), Range(0, int.MaxValue)]
    public int? Stream { get; init; }

    public async Task<StreamFile> Read(Call call, int limit = Call.LargestUpload)
    {
        var body = await call.Body(limit);
        if (body.Length == 0)
            throw new InputException("The upload is empty.");
        return await call.Render(() => Read(body));
    }

    private StreamFile Read(byte[] body)
    {
        if (As is null && Format is null && PacketCapture.IsOne(body))
            return PacketCapture.Read(() => new MemoryStream(body), Stream);
        if (Stream is not null && As is null && Format is null)
            throw new InputException("\"stream\" chooses within a pcap or pcapng file, which the upload is not.");
        var format = Format is null ? InputFormat.Auto : Enum.Parse<InputFormat>(Format, ignoreCase: true);
        return StreamFile.Read(body, BuiltIn.TellingPrefixes, format, As, BuiltIn.DocumentName);
    }
}

[AttributeUsage(AttributeTargets.Property)]
internal sealed class FormWordsAttribute() : OneOfAttribute([.. StreamFile.Forms]);
