mod agreement;
mod values;
