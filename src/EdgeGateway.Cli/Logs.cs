using Microsoft.Extensions.Logging;

namespace EdgeGateway.Cli;

internal static class Logs
{
    /// <summary>One line an event, on standard error, which leaves standard output to results.</summary>
    public static ILoggingBuilder AddStandardError(this ILoggingBuilder logging)
    {
        logging.AddSimpleConsole(format => (format.SingleLine, format.TimestampFormat) = (true, "HH:mm:ss "));
        return logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace).AddFilter("Microsoft", LogLevel.Warning);
    }

    public static ILoggerFactory Create() => LoggerFactory.Create(logging => logging.AddStandardError());
}
