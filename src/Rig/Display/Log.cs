using NLog;
using NLog.Config;
using NLog.Targets;
using LogLevel = NLog.LogLevel;

namespace Rig.Display;

/// <summary>Sets NLog up. A command that is not asked for a log and has nothing to put in one never loads it.</summary>
internal static class Log
{
    private static Logger? logger;

    /// <summary>The program's own logger; null until logging has started.</summary>
    public static Logger? Current => logger;

    /// <summary>
    /// Takes lines for the debug log; null if nobody would read them, so that they need not be written.
    /// </summary>
    public static IProgress<string>? DebugLines => logger is { IsDebugEnabled: true } ? new DebugSink(logger) : null;

    /// <summary>Logs to standard error, unless a log has been asked for already.</summary>
    public static void Start(Terminal terminal, LogLevel least)
    {
        if (logger is null)
        {
            Start(terminal, least, null);
        }
    }

    /// <summary>Logs as an NLog settings file says, to standard error from a level up, or both.</summary>
    public static void Start(Terminal terminal, LogLevel? least, string? settingsPath)
    {
        var configuration = settingsPath is null ? new LoggingConfiguration() : Load(settingsPath);
        if (least is not null)
        {
            configuration.AddRule(least, LogLevel.Fatal, new StandardErrorTarget(terminal));
        }

        LogManager.Configuration = configuration;
        logger = LogManager.GetLogger("rig");
    }

    public static void Flush()
    {
        if (logger is not null)
        {
            LogManager.Flush();
        }
    }

    private static XmlLoggingConfiguration Load(string path)
    {
        try
        {
            LogManager.ThrowConfigExceptions = true;
            return File.Exists(path) ? new XmlLoggingConfiguration(Path.GetFullPath(path)) : throw new UsageException($"{path}: there is no such NLog settings file.");
        }
        catch (NLogConfigurationException error)
        {
            throw new UsageException($"{path}: {error.GetBaseException().Message}", error);
        }
    }

    // Progress<T> would post each line to the thread pool, and lose their order.
    private sealed class DebugSink(Logger target) : IProgress<string>
    {
        public void Report(string value) => target.Debug("{0:l}", value);
    }

    private sealed class StandardErrorTarget : Target
    {
        private readonly Terminal terminal;

        public StandardErrorTarget(Terminal terminal)
        {
            this.terminal = terminal;
            Name = "rig-standard-error";
        }

        protected override void Write(LogEventInfo logEvent)
        {
            terminal.Note($"{logEvent.TimeStamp:HH:mm:ss.fff} {logEvent.Level.Name.ToLowerInvariant(),-5} {logEvent.LoggerName}: {logEvent.FormattedMessage}");
            foreach (var line in logEvent.Exception?.ToString().Split('\n') ?? [])
            {
                terminal.Note("    " + line.TrimEnd('\r'));
            }
        }
    }
}
