using System.Text.Json.Serialization;

namespace VirtualPrinter.Printing;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(Profile))]
[JsonSerializable(typeof(ProfileOrigin))]
internal sealed partial class PrintingJson : JsonSerializerContext;
