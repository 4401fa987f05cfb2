//! The checker and its traces. The package wraps both.

use crate::convert::{self, exception, usage};
use crate::model::Model;
use crate::waiting::{Home, until_signal};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::io::Write;
use std::sync::{Mutex, OnceLock};
use wordbmc::{Certificate, Interrupt, Options, Report};

#[pyclass(frozen)]
pub struct Checker {
    inner: Mutex<wordbmc::Checker>,
    interrupt: Interrupt,
    /// Its threads start with its first check.
    home: OnceLock<Home>,
}

/// The JSON report, the JUnit report, and for a shard what a merge needs beside the first.
pub type Texts = (String, String, Option<String>);

/// Those, each property's trace, the certificate, and the path on which induction fails.
pub type Outcome = (Texts, Vec<Option<Trace>>, Option<String>, Option<Trace>);

pub fn texts(report: &Report) -> Texts {
    (report.to_json(), report.to_junit(), report.label_for_merging())
}

pub fn outcome(report: Report) -> Outcome {
    let traces = report.properties.iter().map(|property| property.trace.clone().map(Trace)).collect();
    let certificate = report.certificate.as_ref().map(|made| made.text().into());
    (texts(&report), traces, certificate, report.induction_trace.map(Trace))
}

/// From the JSON report of each shard, with its label.
#[pyfunction]
pub fn merge(shards: Vec<(String, String)>) -> PyResult<Texts> {
    let reports = shards.iter().map(|(json, label)| Report::from_parcel(json, label)).collect::<Result<_, _>>();
    Ok(texts(&reports.and_then(Report::merge).map_err(exception)?))
}

/// From the keywords of a check.
pub fn options(given: &Bound<'_, PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    for (name, value) in given {
        match &*name.extract::<String>()? {
            "all" => options.all = value.extract()?,
            "allow_dead_ends" => options.allow_dead_ends = value.extract()?,
            "first_frame" => {
                let frame = usize::try_from(value.extract::<i64>()?);
                options.first_frame = frame.map_err(|_| usage("a first frame cannot be negative"))?;
            }
            "jobs" => options.jobs = value.extract::<Option<i64>>()?.map(|jobs| jobs.max(0) as usize),
            "skipped_passes" => options.skipped_passes = value.extract()?,
            "strategies" => options.strategies = value.extract()?,
            "shortest" => options.shortest = value.extract()?,
            "certificate" => options.certificate = value.extract()?,
            "cache" => options.cache = value.extract()?,
            "cache_size" => options.cache_mib = value.extract()?,
            "prove" => options.prove = value.extract()?,
            "properties" => options.properties = value.extract()?,
            "shard" => {
                let text = value.extract::<Option<String>>()?;
                options.shard = text.map(|text| text.parse()).transpose().map_err(exception)?;
            }
            "question" => options.ask(&value.extract::<String>()?).map_err(exception)?,
            "resets" => options.resets = value.extract()?,
            "induction_trace" => options.induction_trace = value.extract()?,
            "timeout" => options.timeout = value.extract::<Option<f64>>()?.map(convert::seconds).transpose()?,
            "memory" => options.memory_mib = value.extract()?,
            name => convert::set_switch(&mut options.solver, name, &value)?,
        }
    }
    Ok(options)
}

#[pymethods]
impl Checker {
    #[new]
    fn new(model: &Model, given: &Bound<'_, PyDict>) -> PyResult<Checker> {
        let checker = wordbmc::Checker::new(&model.inner, options(given)?).map_err(exception)?;
        Ok(Checker { interrupt: checker.interrupt(), inner: Mutex::new(checker), home: OnceLock::new() })
    }

    /// With no bound it proves.
    fn check(&self, py: Python<'_>, bound: Option<usize>, progress: Option<Py<PyAny>>) -> PyResult<Outcome> {
        self.home.get_or_init(Home::here).require("checker")?;
        let (mut raised, mut last) = (Ok(()), None);
        let report = py.detach(|| {
            let mut checker =
                self.inner.try_lock().map_err(|_| usage("the checker is in the middle of another check"))?;
            let follow = |now: wordbmc::Progress| {
                let is_new = std::mem::replace(&mut last, now.checked) != now.checked;
                if raised.is_ok() {
                    raised = Python::attach(|py| {
                        let mut callback = progress.iter().filter(|_| is_new);
                        callback.try_for_each(|f| {
                            f.call1(py, (now.checked, now.open, now.elapsed.as_secs_f64())).map(drop)
                        })?;
                        py.check_signals()
                    });
                    raised.as_ref().err().into_iter().for_each(|_| self.interrupt.raise());
                }
            };
            let report = match bound {
                Some(bound) => checker.check_with_progress(bound, follow),
                None => checker.prove_with_progress(follow),
            };
            self.interrupt.clear();
            report.map_err(exception)
        })?;
        raised?;
        Ok(outcome(report))
    }

    fn cancel(&self) {
        self.interrupt.raise();
    }
}

#[pyfunction]
pub fn certify(py: Python<'_>, model: &Model, certificate: Vec<u8>, given: &Bound<'_, PyDict>) -> PyResult<()> {
    let model = model.inner.as_checked(&options(given)?).map_err(exception)?;
    let verify =
        move |interrupt: &Interrupt| Certificate::verify_until(&model, "the certificate", &certificate, interrupt);
    until_signal(py, verify)?.map_err(exception)
}

#[pyfunction]
pub fn binary_aiger(certificate: &str) -> PyResult<Vec<u8>> {
    Certificate::binary_aiger_of(certificate).ok_or_else(|| usage("this is no certificate that wordbmc wrote in AIGER"))
}

#[pyclass(frozen)]
pub struct Trace(wordbmc::Trace);

fn text(py: Python<'_>, write: impl FnOnce(&mut dyn Write) -> std::io::Result<()> + Send) -> PyResult<String> {
    let mut bytes = Vec::new();
    py.detach(|| write(&mut bytes))?;
    Ok(String::from_utf8_lossy(&bytes).into())
}

#[pymethods]
impl Trace {
    #[staticmethod]
    fn replay(py: Python<'_>, model: &Model, witness: Vec<u8>) -> PyResult<Vec<Trace>> {
        let model = model.inner.clone();
        let traces = until_signal(py, move |_| wordbmc::Trace::replay(&model, "witness", &witness))?;
        Ok(traces.map_err(exception)?.into_iter().map(Trace).collect())
    }

    fn frames(&self) -> usize {
        self.0.frames()
    }

    fn loop_start(&self) -> Option<usize> {
        self.0.loop_start()
    }

    fn signals<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let signals = PyDict::new(py);
        for (name, values) in py.detach(|| self.0.signals()) {
            if !signals.contains(&name)? {
                signals.set_item(
                    name,
                    values.iter().map(|value| convert::value(py, value)).collect::<PyResult<Vec<_>>>()?,
                )?;
            }
        }
        Ok(signals)
    }

    fn witness(&self, py: Python<'_>) -> PyResult<String> {
        text(py, |out| self.0.write_witness(out))
    }

    fn vcd(&self, py: Python<'_>) -> PyResult<String> {
        text(py, |out| self.0.write_vcd(out))
    }
}
