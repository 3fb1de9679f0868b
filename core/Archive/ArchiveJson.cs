using System.Text.Json.Serialization;

namespace VirtualPrinter.Archive;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true,
    AllowDuplicateProperties = false,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(JobFacts))]
[JsonSerializable(typeof(StoredJob))]
[JsonSerializable(typeof(string[][]))]
[JsonSerializable(typeof(Origin))]
[JsonSerializable(typeof(Pruning))]
[JsonSerializable(typeof(Loss))]
[JsonSerializable(typeof(Reading))]
[JsonSerializable(typeof(JournalFacts))]
[JsonSerializable(typeof(JournalEntry))]
[JsonSerializable(typeof(BundleManifest))]
internal sealed partial class ArchiveJson : JsonSerializerContext;
