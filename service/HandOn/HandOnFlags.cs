using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>serve's options for handing jobs on.</summary>
internal sealed class HandOnFlags
{
    private readonly Option<string> copyTo = Flags.Text("--copy-to", "DIR", "Write a file for each job into dated folders here, or off");
    private readonly Option<string> copyFormat = Flags.Text("--copy-format", "FORMAT", "pdf, png or text; pdf if absent");
    private readonly Option<long?> copyFromJob = Flags.Number<long>("--copy-from-job", "N", "Move the copying to this job, once");
    private readonly Option<string> webhook = Flags.Text("--webhook", "URL", "Post each job here as signed JSON, or off");
    private readonly Option<string> webhookSecret = Flags.Text(
        "--webhook-secret",
        "SECRET",
        "The signing secret, as env:NAME or file:PATH; one is made in the data folder if absent"
    );
    private readonly Option<long?> webhookFromJob = Flags.Number<long>("--webhook-from-job", "N", "Move the webhook to this job, once");

    public Option[] All => [copyTo, copyFormat, copyFromJob, webhook, webhookSecret, webhookFromJob];

    public ServiceConfig Apply(ParseResult parsed, ServiceConfig config) =>
        config with
        {
            CopyTo = parsed.GetValue(copyTo) ?? config.CopyTo,
            CopyFormat = parsed.GetValue(copyFormat) ?? config.CopyFormat,
            CopyFromJob = parsed.GetValue(copyFromJob) ?? config.CopyFromJob,
            Webhook = parsed.GetValue(webhook) ?? config.Webhook,
            WebhookSecret = parsed.GetValue(webhookSecret) ?? config.WebhookSecret,
            WebhookFromJob = parsed.GetValue(webhookFromJob) ?? config.WebhookFromJob,
        };
}
