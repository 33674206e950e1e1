using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Rig.Daemon.Routes;

/// <summary>What the OpenAPI description needs beyond the routes' own types.</summary>
internal static class ApiDescription
{
    public static void Configure(OpenApiOptions options) => options.AddDocumentTransformer((document, _, _) =>
    {
        document.Info = new OpenApiInfo
        {
            Title = "Rig",
            Version = "1",
            Description = "Runs experiments on one rig, and finds the modes in their records.",
        };
        document.AddComponent(
            "token",
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "Needed unless the daemon is on loopback alone.",
            });
        document.Security = [[], new() { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
        return Task.CompletedTask;
    });

    /// <summary>Names a route, says what it does, and lists the refusals that are its own.</summary>
    public static RouteHandlerBuilder Describe(
        this RouteHandlerBuilder route, string name, string summary, params int[] refusals)
    {
        foreach (int status in (int[])[StatusCodes.Status401Unauthorized, StatusCodes.Status403Forbidden, .. refusals])
        {
            route.Produces<Problem>(status);
        }

        return route.WithName(name).WithSummary(summary).WithTags("Rig");
    }

    /// <summary>
    /// Declares a JSON body. <c>Accepts</c> would also make the router refuse curl's default content type.
    /// </summary>
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route) => route
        .Produces<Problem>(StatusCodes.Status400BadRequest)
        .Produces<Problem>(StatusCodes.Status413PayloadTooLarge)
        .AddOpenApiOperationTransformer(async (operation, context, cancellation) =>
            operation.RequestBody =
                Body("application/json", await context.GetOrCreateSchemaAsync(typeof(T), null, cancellation)));

    public static RouteHandlerBuilder TakesFile(this RouteHandlerBuilder route) => route
        .Produces<Problem>(StatusCodes.Status400BadRequest)
        .Produces<Problem>(StatusCodes.Status413PayloadTooLarge)
        .Produces<Problem>(StatusCodes.Status507InsufficientStorage)
        .AddOpenApiOperationTransformer((operation, _, _) =>
        {
            var bytes = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };
            operation.RequestBody = Body("application/octet-stream", bytes);
            return Task.CompletedTask;
        });

    private static OpenApiRequestBody Body(string contentType, OpenApiSchema schema) =>
        new() { Content = new Dictionary<string, OpenApiMediaType> { [contentType] = new() { Schema = schema } } };
}
