// The documents of the HTTP API, as far as the page reads them. /api/openapi.json describes them in whole.

/** @typedef {'capturing' | 'identifying' | 'done' | 'aborted' | 'failed' | 'imported'} RunState */

/**
 * @typedef {object} Run
 * @property {string} id
 * @property {RunState} state
 * @property {string} name
 * @property {string} notes
 * @property {string} startedAt
 * @property {string} [upload] the name of the uploaded file
 * @property {string} [cause] why the capture ended early
 * @property {string} [error] why the last identification failed
 * @property {string[]} [moreUploads] the names of the test's further files
 * @property {string[]} [seriousWarnings]
 * @property {string} [damage]
 * @property {string} [geometry] the name of the geometry file that was given
 * @property {Identification} identification
 * @property {number[]} [frequenciesHz]
 * @property {string[]} files
 * @property {Result} [result]
 */

/** @typedef {{ kind: string, record: number, timeSeconds: number, output?: number }} Accident */
/** @typedef {{ addedHz: number[], struckHz: number[] }} Edits */
/**
 * @typedef {object} Result
 * @property {number} identifySeconds
 * @property {object[]} modes
 * @property {{ name: string }[]} outputs
 * @property {Accident[]} [accidents]
 * @property {Edits} [edits]
 * @property {{ source: string }} [geometry]
 */

/**
 * The settings that are chosen by a click. The others are the fields of a form.
 * @typedef {object} Choices
 * @property {string[]} [inputs]
 * @property {string[]} [outputs]
 * @property {string[]} [references]
 * @property {Record<string, string>} [units]
 * @property {number[]} [files]
 * @property {number[]} [addedModesHz]
 * @property {number[]} [struckModesHz]
 */

/** @typedef {Choices & { sensor?: string, fromSeconds?: number, toSeconds?: number }} Identification */

/** @typedef {'input' | 'reference' | 'output' | 'unused' | 'time'} Role */
/** @typedef {{ samples: number, low?: number, high?: number }} Clipping */
/**
 * @typedef {object} Channel
 * @property {string} name
 * @property {Role} role
 * @property {number} samples
 * @property {string} [unit]
 * @property {string} [sensor]
 * @property {Clipping} [clipping]
 */
/** @typedef {{ seconds: number, peak: number, widthSeconds: number, othersSeconds: number[] }} Pulse */
/** @typedef {{ channel: number, lineHz: number, spectrumDb: number[], pulse?: Pulse }} InputView */
/** @typedef {{ places: number[], values: (number | null)[], highs?: (number | null)[] }} Stretch */

/**
 * @typedef {object} Overview
 * @property {string} format
 * @property {Channel[]} channels
 * @property {number} start
 * @property {number} end
 * @property {InputView[]} inputs
 * @property {string[]} notes
 * @property {number} [rateHz]
 * @property {string} [earlyEnd]
 * @property {string} [inputReason]
 * @property {string} [inputSource]
 * @property {boolean} isSpectrum whether the channels are parts of frequency responses, on an axis in Hz
 * @property {string} [problem]
 */

/**
 * @typedef {object} Trace
 * @property {string} name
 * @property {string} [unit]
 * @property {number[]} samples
 * @property {number[]} spectrumDb
 * @property {number} peak
 * @property {number} fullScale
 * @property {number} clippedTicks
 */
/** @typedef {{ seconds: number, totalSeconds: number, periodSeconds: number, lineHz: number, traces: Trace[] }} Live */

/**
 * @typedef {object} Hammer
 * @property {'arming' | 'armed' | 'recording' | 'review'} phase
 * @property {number} hitsEach
 * @property {{ name: string, hits: number, skipped: boolean }[]} points
 * @property {string} [point] the one to hit now
 * @property {string} [lastHit]
 * @property {boolean} [lastHitGood]
 */

/**
 * @typedef {object} LiveRun
 * @property {number} seconds
 * @property {Estimate[]} modes
 * @property {string} activity
 * @property {number} [mostSeconds]
 * @property {number} [precision]
 * @property {number} [forgetSeconds]
 * @property {Hammer} [hammer]
 */

/**
 * @typedef {object} Schedule
 * @property {string} name
 * @property {number} everySeconds
 * @property {number} runsStarted
 * @property {number} [runs]
 * @property {string} nextAt
 * @property {number} flaggedModes
 */

/**
 * @typedef {object} Status
 * @property {string} revision changes whenever a run does
 * @property {number} mostUploadBytes
 * @property {{ id: string, at: string, message: string, run?: string }[]} alerts
 * @property {string} [problem]
 * @property {string} [rigProblem]
 * @property {object} [resumable]
 * @property {{ id: string, live?: Live, run?: LiveRun }} [capture]
 * @property {{ id: string, step: string }} [identifying]
 * @property {Schedule} [monitor]
 */

/** @typedef {{ rig: string, drive: { limit_v: number } } & Record<string, Record<string, unknown>>} Settings */

/**
 * @typedef {object} Preview
 * @property {Settings} settings
 * @property {number} periodSeconds
 * @property {number} totalSeconds
 * @property {number} peakVolts
 * @property {number} rmsVolts
 * @property {number[]} volts
 * @property {number[]} frequenciesHz
 * @property {number[]} amplitudesVolts
 */

/** @typedef {{ frequencyHz: number, frequencyStdHz: number, dampingRatio: number, dampingStd: number }} Estimate */
/** @typedef {{ change: number, std: number, significant: boolean, percent?: number, errorBars?: number }} Shift */
/**
 * @typedef {object} ModeChange
 * @property {'same' | 'shifted' | 'gone' | 'new' | 'unknown'} verdict
 * @property {Estimate} [before]
 * @property {Estimate} [after]
 * @property {Shift} [frequencyHz]
 * @property {Shift} [dampingRatio]
 * @property {number} [mac]
 */
/** @typedef {{ entries: number, matchedBy: string }} ShapeBasis */
/** @typedef {{ modes: ModeChange[], warnings: string[], shapes?: ShapeBasis }} Comparison */
/** @typedef {{ id: string, startedAt: string, reason?: string }} TrendRun */
/** @typedef {{ runs: TrendRun[], modes: { points: ModeChange[] }[], leftOut: TrendRun[] }} Trend */

export {};
