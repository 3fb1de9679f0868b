using System.Reflection;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace VirtualPrinter.Viewer;

/// <summary>
/// The API's OpenAPI 3.1 description. It is made when it is first asked for, on an application that is never started,
/// so that other hosts do not load the generator.
/// </summary>
internal static class ApiDescription
{
    private const string DocumentName = "v1";
    private const string BasicScheme = "basic";

    private static readonly Lazy<Task<byte[]>> Made = new(() => OwnThread.Run(Make).Unwrap());

    public static Task<byte[]> Json => Made.Value;

    private static async Task<byte[]> Make()
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore();
        builder.Services.AddApi();
        builder.Services.AddOpenApi(DocumentName, options => options.AddOperationTransformer(Describe));
        await using var app = builder.Build();
        app.MapApi();

        // This hands the routes to the generator, as starting the application would.
        app.UseRouting().UseEndpoints(_ => { });
        var document = await app.Services.GetRequiredKeyedService<IOpenApiDocumentProvider>(DocumentName).GetOpenApiDocumentAsync();
        document.Info = new() { Title = "VirtualPrinter", Version = ViewerContext.Version };
        document.AddComponent<IOpenApiSecurityScheme>(
            BasicScheme,
            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = BasicScheme }
        );
        document.Security = [[], new() { [new(BasicScheme, document)] = [] }];
        return Encoding.UTF8.GetBytes(await document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1));
    }

    /// <summary>Adds what the generator cannot know: the role, the refusals, and the words that a parameter may be.</summary>
    private static async Task Describe(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancel)
    {
        var role = context.Description.ActionDescriptor.EndpointMetadata.OfType<NeededRole>().Single().Role;
        operation.Description = role == Role.None ? "Needs no log-in." : $"Needs the {EnumWords.Word(role)} role.";

        var problem = await context.GetOrCreateSchemaAsync(typeof(ProblemReport), cancellationToken: cancel);
        context.Document!.AddComponent<IOpenApiSchema>(nameof(ProblemReport), problem);
        var refusal = new OpenApiMediaType { Schema = new OpenApiSchemaReference(nameof(ProblemReport), context.Document) };
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "Refused",
            Content = new Dictionary<string, OpenApiMediaType> { [ProblemReport.MediaType] = refusal },
        };

        foreach (var parameter in operation.Parameters?.Cast<OpenApiParameter>() ?? [])
        {
            var bound = context.Description.ParameterDescriptions.First(candidate => candidate.Name == parameter.Name);
            var declared = ((IParameterInfoParameterDescriptor)bound.ParameterDescriptor).ParameterInfo;
            parameter.Name = QueryValues.Spelled(bound.Name);
            if (declared.GetCustomAttribute<OneOfAttribute>() is { } choice)
                ((OpenApiSchema)parameter.Schema!).Enum = [.. choice.Words.Select(word => JsonValue.Create(word))];
        }
    }
}
